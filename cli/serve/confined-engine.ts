import { existsSync } from 'node:fs';
import type { LogId, OpenRequest, Preview } from '../../core/api/engine';
import { SluiceError } from '../../core/api/errors';
import type { LogSource } from '../../core/api/log-source';
import type { ReadOptions } from '../../core/api/options';
import type { EngineOptions } from '../../engine/local-engine';
import { isFormatName } from '../../host/grants';
import { RoutingEngine } from '../../host/routing-engine';
import { notAllowed } from './allowed-paths';
import type { AllowedPaths } from './allowed-paths';

interface Restrictions {
  allowed: AllowedPaths;
  /** The command line's options. The format file and parser that they name may lie anywhere. */
  given: ReadOptions;
  sampleLogs: string[];
  /** With `--spark`: the cluster, with its token, and the paths on it. */
  cluster?: LogSource;
}

/** The engine that a browser gets: it reads only the allowed paths, and runs no code of the page's choosing. */
export class ConfinedEngine extends RoutingEngine {
  constructor(
    options: EngineOptions,
    private readonly restrictions: Restrictions,
  ) {
    const { allowed, sampleLogs } = restrictions;
    super({
      ...options,
      vetPath: async (path) => (sampleLogs.includes(path) ? undefined : allowed.check(path)),
    });
  }

  override async open(request: OpenRequest): Promise<LogId> {
    return super.open(await this.checked(request));
  }

  override async preview(request: OpenRequest): Promise<Preview> {
    return super.preview(await this.checked(request));
  }

  private async checked(request: OpenRequest): Promise<OpenRequest> {
    const { allowed, given } = this.restrictions;
    const { paths, parser, format } = request;
    if (paths.includes('-')) throw notAllowed('Standard input');
    if (parser !== undefined && parser !== given.parser) throw parserRefused();
    if (format && format !== given.format && (await this.namesFile(format))) await allowed.check(format);
    return request.spark ? { ...request, spark: this.checkedCluster(request) } : request;
  }

  /** Paths are compared as text, since only the cluster knows what they lead to. */
  private checkedCluster({ paths, spark }: OpenRequest): OpenRequest['spark'] {
    const { cluster } = this.restrictions;
    if (!cluster || spark?.address !== cluster.spark?.address)
      throw new SluiceError(
        'usage',
        'A browser can use only the cluster that sluice serve --spark was given.',
      );
    const stray = paths.find((path) => !cluster.paths.includes(path));
    if (stray !== undefined) throw notAllowed(stray);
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
