/** What the live page shows of a campaign while it runs. */
export interface Progress {
  name: string;
  state: string;
  points: number;
  done: number;
  failed: number;
  total: number;
  /** Candidates screened against a filter. */
  screened: number;
  samplesPerSecond: number;
  secondsLeft: number | null;
  /** Those of the cluster that answer now; null for a campaign that is not on one. */
  workers: number | null;
  /** Why the run failed, or what keeps it from going on. */
  faults: string[];
  startedAt: string;
  /** Changes whenever the campaign's report may have. */
  stamp: string;
}
