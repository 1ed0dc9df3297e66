import type { Engine, LogId, OpenRequest, Preview } from '../core/api/engine';
import { SluiceError } from '../core/api/errors';
import { usualIndex } from '../engine/index/cache-folder';
import { LocalEngine } from '../engine/local-engine';
import type { EngineOptions } from '../engine/local-engine';

export type OwnedEngine = Engine & { dispose(): Promise<void> };

/** Loaded when first needed, so that local logs pay nothing for gRPC. */
export const createSparkEngine = async (options: EngineOptions): Promise<OwnedEngine> =>
  new (await import('../spark/spark-engine')).SparkEngine(options);

type OfLog = Exclude<keyof Engine, 'open' | 'formats' | 'preview'>;

interface Route {
  engine: Engine;
  /** That engine's own id for the log. */
  id: LogId;
}

/** For a window, which may hold logs of both kinds: hands each to the local engine or to Spark's. */
export class RoutingEngine implements Engine {
  readonly local: LocalEngine;
  private spark: Promise<OwnedEngine> | null = null;
  private readonly routes = new Map<LogId, Route>();
  private lastId = 0;

  readonly status = this.routed('status');
  readonly stop = this.routed('stop');
  readonly follow = this.routed('follow');
  readonly summary = this.routed('summary');
  readonly timeline = this.routed('timeline');
  readonly histogram = this.routed('histogram');
  readonly distribution = this.routed('distribution');
  readonly survey = this.routed('survey');
  readonly group = this.routed('group');
  readonly rows = this.routed('rows');
  readonly row = this.routed('row');
  readonly locate = this.routed('locate');
  readonly errorMarks = this.routed('errorMarks');
  readonly find = this.routed('find');
  readonly sql = this.routed('sql');
  readonly sqlRows = this.routed('sqlRows');
  readonly export = this.routed('export');
  readonly saveTable = this.routed('saveTable');
  readonly incidents = this.routed('incidents');
  readonly explain = this.routed('explain');
  readonly compare = this.routed('compare');
  readonly patterns = this.routed('patterns');

  constructor(private readonly options: EngineOptions) {
    this.local = new LocalEngine({ index: usualIndex(), ...options });
  }

  async open(request: OpenRequest): Promise<LogId> {
    const engine = request.spark ? await this.sparkEngine() : this.local;
    const id = await engine.open(request);
    this.routes.set(++this.lastId, { engine, id });
    return this.lastId;
  }

  async close(log: LogId): Promise<void> {
    const route = this.routes.get(log);
    this.routes.delete(log);
    await route?.engine.close(route.id);
  }

  async cancel(log: LogId, channel: string): Promise<void> {
    const route = this.routes.get(log);
    await route?.engine.cancel(route.id, channel);
  }

  async formats(where?: 'spark'): ReturnType<Engine['formats']> {
    return (where ? await this.sparkEngine() : this.local).formats();
  }

  async preview(request: OpenRequest): Promise<Preview> {
    return (request.spark ? await this.sparkEngine() : this.local).preview(request);
  }

  async dispose(): Promise<void> {
    await Promise.all([this.local.dispose(), this.spark?.then((engine) => engine.dispose())]);
  }

  private sparkEngine(): Promise<OwnedEngine> {
    return (this.spark ??= createSparkEngine(this.options));
  }

  private routed<M extends OfLog>(method: M): Engine[M] {
    const call = async (log: LogId, ...rest: unknown[]): Promise<unknown> => {
      const route = this.routes.get(log);
      if (!route) throw new SluiceError('cancelled', 'The log has been closed.');
      return Reflect.apply(route.engine[method], route.engine, [route.id, ...rest]);
    };
    return call as Engine[M];
  }
}
