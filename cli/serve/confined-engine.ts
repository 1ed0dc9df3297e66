import { existsSync } from 'node:fs';
import type { LogId, OpenRequest, Preview } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import type { LogSource } from '../../core/api/log-source';
import type { ReadOptions } from '../../core/api/options';
import type { EngineOptions } from '../../engine/local-engine';
import { isFormatName } from '../../host/grants';
import { RoutingEngine } from '../../host/routing-engine';
import { outOfReach } from './reach';
import type { Reach } from './reach';

interface Confines {
  reach: Reach;
  /** The command line's options. The format file and parser that they name may lie anywhere. */
  given: ReadOptions;
  sampleLog: string;
  /** With `--spark`: the cluster, with its token, and the paths on it. */
  cluster?: LogSource;
}

/** The engine that a browser gets: it reads nothing out of reach, and runs no code of the page's choosing. */
export class ConfinedEngine extends RoutingEngine {
  constructor(
    options: EngineOptions,
    private readonly confines: Confines,
  ) {
    const { reach, sampleLog } = confines;
    super({ ...options, vetPath: async (path) => (path === sampleLog ? undefined : reach.vet(path)) });
  }

  override async open(request: OpenRequest): Promise<LogId> {
    return super.open(await this.vetted(request));
  }

  override async preview(request: OpenRequest): Promise<Preview> {
    return super.preview(await this.vetted(request));
  }

  private async vetted(request: OpenRequest): Promise<OpenRequest> {
    const { reach, given } = this.confines;
    const { paths, parser, format } = request;
    if (paths.includes('-')) throw outOfReach('Standard input');
    if (parser !== undefined && parser !== given.parser) throw parserRefused();
    if (format && format !== given.format && (await this.namesFile(format))) await reach.vet(format);
    return request.spark ? { ...request, spark: this.vettedCluster(request) } : request;
  }

  /** Paths are compared as text, since only the cluster knows what they lead to. */
  private vettedCluster({ paths, spark }: OpenRequest): OpenRequest['spark'] {
    const { cluster } = this.confines;
    if (!cluster || spark?.address !== cluster.spark?.address)
      throw new SluiceError(
        'usage',
        'A browser can use only the cluster that sluice serve --spark was given.',
      );
    const stray = paths.find((path) => !cluster.paths.includes(path));
    if (stray !== undefined) throw outOfReach(stray);
    return cluster.spark;
  }

  /** A bare name that no format has is looked for in the working folder. */
  private async namesFile(format: string): Promise<boolean> {
    if (!isFormatName(format)) return true;
    return existsSync(format) && !(await this.formats()).some(({ name }) => name === format);
  }
}

export const parserRefused = (): SluiceError =>
  new SluiceError(
    'usage',
    'A parser module runs on the server, so it must be named there: sluice serve --parser FILE.',
  );
