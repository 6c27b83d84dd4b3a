// The activities and their arguments. All of it is JSON that the histories of running workflows
// hold: add to it, and rename nothing.

import type { Block, FilteredPoint } from '#sample/screening/blocks';
import type { Point } from '#spec/point';
import type { PayloadRef } from '#store/artefacts/payloads';
import type { RunState } from '#store/catalogue/campaigns';
import type { CampaignStatus } from '#store/catalogue/status';
import type { WrittenFile } from '#store/run-files';

export type { PayloadRef };

/** How work is batched and spread, in the field `pace`. No result depends on it. */
export interface Scheduling {
  /** The bounds on the estimated work in one activity. */
  batchSeconds: { least: number; most: number };
  /** The most point workflows that run at once. */
  window: number;
  /** The most activities that a point workflow starts in one round. */
  roundTasks: number;
  /** Point workflows that a campaign workflow starts before it continues as new. */
  groupsPerHistory: number;
}

export interface Submission {
  name: string;
  /** A fresh id, chosen by the client. */
  runId: string;
  /** Refers to a `SubmittedCampaign`. If absent, the stored campaign of that name is resumed. */
  campaign?: PayloadRef;
  /** Computes again the samples that are stored as failed or unconverged. */
  retryFailed?: boolean;
  pace: Scheduling;
}

export interface Run {
  name: string;
  id: string;
  /** Only workers of this version of the numerics may compute for the run. */
  numerics: number;
  /** The number of groups of points, each of which gets a point workflow. */
  groups: number;
  /** The estimated work in one batch, within the bounds of `pace`. */
  batchSeconds: number;
  pace: Scheduling;
}

export interface RunResult {
  status: CampaignStatus;
  files: WrittenFile[];
}

/** Some samples of one point. */
export interface Job {
  /** The key of the results (`seriesKey`). */
  series: string;
  point: Point;
  samples: [sample: number, candidate: number][];
}

/** The samples that one `homogenize` activity solves. */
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
  /** The key of the screening (`screeningKey`). */
  screening: string;
  point: FilteredPoint;
  block: Block;
}

interface SolveTask {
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

/** Served by workers, which see no database. A returned payload is a `TaskOutput`. */
export interface ComputeActivities {
  screen(task: ScreenTask): Promise<PayloadRef>;
  mesh(request: MeshRequest): Promise<void>;
  homogenize(batch: Batch): Promise<PayloadRef>;
}

/** Served by the coordinator. */
export interface CatalogueActivities {
  begin(submission: Submission): Promise<Run>;
  /** The next round of tasks for a group of points. Empty once the group is complete. */
  findWork(run: Run, group: number): Promise<Task[]>;
  /** Stores `TaskOutput`s in the catalogue. Returns how many samples and blocks they held. */
  record(run: Run, outputs: PayloadRef[]): Promise<number>;
  discard(artefact: string): Promise<void>;
  setState(run: Pick<Run, 'name' | 'id'>, state: RunState, reason?: string): Promise<void>;
  /** Writes the tables and the report, and ends the run. */
  finish(run: Run): Promise<RunResult>;
}

export type ControlRequest = 'pause' | 'resume' | 'cancel';

/** What commands do with a catalogue outside a run, directly or through a coordinator. */
export interface CampaignAdmin {
  list(): Promise<CampaignStatus[]>;
  status(name: string): Promise<CampaignStatus>;
  /** The campaign file as it was last run. */
  document(name: string): Promise<Record<string, unknown>>;
  /** Leaves the request for an embedded run or, if no such run is alive, changes the state. */
  request(name: string, request: ControlRequest): Promise<void>;
  remove(name: string): Promise<void>;
}

/** A remote call, from a client that has no catalogue. */
export interface AdminRequest {
  /** `ask` is the wire name of `CampaignAdmin.request`. */
  method: Exclude<keyof CampaignAdmin, 'request'> | 'ask' | 'fetchExport' | 'fetchRunFiles';
  args: unknown[];
}

export interface AdminActivities {
  /** Carries out the call. The payload is `{ value }`. */
  answer(request: AdminRequest): Promise<PayloadRef>;
}
