import type { LogId } from '../../core/api/engine';
import { toFailure } from '../../core/api/errors';
import type { Failure } from '../../core/api/errors';
import { callWatchers, engine } from '../connection';

export const EXPORT_CHANNEL = 'export';

export interface JobsState {
  /** The channels whose queries the cluster is working on. An export is shown apart. */
  jobs: string[];
  /** The user has cancelled the jobs behind what is in view. */
  jobsCancelled: boolean;
  /** Why the cluster no longer answers. */
  lost: Failure | null;
}

export const NO_JOBS: JobsState = { jobs: [], jobsCancelled: false, lost: null };

/** Watches the calls of a log on a cluster, where any of them may take long or find the connection gone. */
export class ClusterJobs {
  private readonly running = new Map<Promise<unknown>, string>();

  constructor(
    private readonly id: LogId,
    private readonly set: (change: Partial<JobsState>) => void,
  ) {
    callWatchers.set(id, (call, channel) => this.watch(call, channel));
  }

  cancelAll(): void {
    this.set({ jobsCancelled: true });
    for (const channel of new Set(this.running.values())) void engine.cancel(this.id, channel);
  }

  close(): void {
    callWatchers.delete(this.id);
  }

  private watch(call: Promise<unknown>, channel?: string): void {
    const publish = (): void => this.set({ jobs: [...new Set(this.running.values())] });
    if (channel !== undefined && channel !== EXPORT_CHANNEL) {
      this.running.set(call, channel);
      publish();
    }
    const onFailure = (error: unknown): void => {
      const failure = toFailure(error);
      if (failure.remedy) this.set({ lost: failure });
    };
    void call.catch(onFailure).then(() => this.running.delete(call) && publish());
  }
}

/** What a panel shows for a failed query, if anything. Where a banner explains it, a short label is enough. */
export function panelFailure({ jobsCancelled }: JobsState, error: unknown): Failure | null {
  const failure = toFailure(error);
  if (failure.code === 'cancelled') return jobsCancelled ? failure : null;
  return failure.remedy ? { ...failure, message: 'Not connected' } : failure;
}
