// What workflows ask of activities. All of it is JSON, and running workflows hold it in their
// histories: add to it, and change nothing.

import type { Point } from '../src/campaign/campaign.js';
import type { Block, FilteredPoint } from '../src/screening/blocks.js';
import type { Parcel } from '../src/store/artefacts/parcels.js';
import type { RunState } from '../src/store/catalogue/campaigns.js';
import type { CampaignStatus } from '../src/store/catalogue/status.js';
import type { WrittenFile } from '../src/store/tables/files.js';

import type { Desk } from './desk.js';

export type { Parcel };

/** How work is cut up and spread. No result depends on it. */
export interface Pace {
  /** The bounds on the estimated work in one activity. */
  batchSeconds: { least: number; most: number };
  /** Point workflows that run at once. */
  window: number;
  /** Activities that a point workflow starts at once. */
  roundTasks: number;
  /** Point workflows that a campaign workflow starts before it continues as new. */
  groupsPerHistory: number;
}

export interface Submission {
  name: string;
  /** A fresh id, chosen by the client. */
  runId: string;
  /** Holds a `SubmittedCampaign`. If absent, the stored campaign of that name goes on. */
  campaign?: Parcel;
  /** Computes again the samples that are stored as failed or unconverged. */
  retryFailed?: boolean;
  pace: Pace;
}

export interface Run {
  name: string;
  id: string;
  /** Only workers of this version of the numerics may compute for the run. */
  numerics: number;
  groups: number;
  batchSeconds: number;
  pace: Pace;
}

export interface RunResult {
  status: CampaignStatus;
  files: WrittenFile[];
}

/** Some samples of one point. */
export interface Job {
  series: string;
  point: Point;
  samples: [sample: number, candidate: number][];
}

export interface Batch {
  campaign: string;
  jobs: Job[];
  /** The memory that its largest sample needs. */
  bytes: number;
  /** The artefact with the mesh of the batch's one cell. */
  mesh?: string;
  /** The artefact in which the batch's one sample keeps its last step. */
  checkpoint?: string;
}

export interface ScreenTask {
  kind: 'screen';
  campaign: string;
  screening: string;
  point: FilteredPoint;
  block: Block;
}

export interface SolveTask {
  kind: 'solve';
  batch: Batch;
}

export interface MeshRequest {
  artefact: string;
  point: Point;
  candidate: number;
  bytes: number;
}

/** One cell that is meshed once, for all the points that solve it. */
export interface MeshTask {
  kind: 'mesh';
  mesh: MeshRequest;
  batches: Batch[];
  /** False if some of those points have to wait for the next round. */
  isLastUse: boolean;
}

export type Task = ScreenTask | SolveTask | MeshTask;

/** Served by workers, which see no database. A parcel that they return holds `Findings`. */
export interface ComputeActivities {
  screen(task: ScreenTask): Promise<Parcel>;
  mesh(request: MeshRequest): Promise<void>;
  homogenize(batch: Batch): Promise<Parcel>;
}

/** Served by the coordinator. */
export interface CatalogueActivities {
  begin(submission: Submission): Promise<Run>;
  /** The next round of what a group of points still lacks. Empty when they are complete. */
  findWork(run: Run, group: number): Promise<Task[]>;
  /** Returns how many samples and blocks the parcels held. */
  record(run: Run, parcels: Parcel[]): Promise<number>;
  discard(artefact: string): Promise<void>;
  setState(run: Pick<Run, 'name' | 'id'>, state: RunState, reason?: string): Promise<void>;
  /** Writes the tables and the report, and ends the run. */
  finish(run: Run): Promise<RunResult>;
}

/** A call of one of the `Desk`'s methods, from a client that has no catalogue. */
export interface DeskRequest {
  method: keyof Desk | 'fetchExport' | 'fetchRunFiles';
  args: unknown[];
}

export interface DeskActivities {
  /** The parcel holds `{ value }`. */
  answer(request: DeskRequest): Promise<Parcel>;
}
