import type { CatalogueActivities, ComputeActivities, Run } from './activities.js';

/** What a workflow needs of its engine: Temporal, or plain calls in one process. */
export interface Host {
  catalogue: CatalogueActivities;
  compute(run: Run): ComputeActivities;
  /** Runs the point workflow of a group to its end. */
  runGroup(run: Run, group: number): Promise<void>;
  /** Runs `work` and cancels it if the campaign is paused. Returns whether it completed. */
  unlessPaused(work: (host: Host) => Promise<void>): Promise<boolean>;
  untilResumed(): Promise<void>;
  /** Whether the workflow should continue as new. */
  historyIsLong(): boolean;
  /** Ends the workflow as failed, with no retry. */
  fail(message: string): never;
}
