import type { z } from 'zod';
import type { AnalysisSettings, Point } from '../campaign/campaign.js';
import type { Problem } from '../errors.js';
import type { Cell } from '../geometry/cell.js';
import type { LabelImage } from '../geometry/image.js';
import type { Fields } from '../solvers/fields.js';
import type { Column, Row } from '../table.js';

/** A rough figure for one sample on one core. It depends on the point alone, never on a clock. */
export interface Cost {
  seconds: number;
  bytes: number;
}

/** Lets a long sample go on from its last step. A state is anything that `structuredClone` takes. */
export interface Checkpoint {
  restored: unknown;
  save(state: unknown): void;
}

export interface SampleInput<Settings extends AnalysisSettings> {
  point: Point<Settings>;
  /** An analysis that takes a cell gets either `cell` or `image`. */
  cell?: Cell;
  image?: LabelImage;
  /** What `Meshing.build` made of the cell, if the analysis has a meshing step. */
  mesh?: unknown;
  checkpoint?: Checkpoint;
  wantFields?: boolean;
}

/** Tables with several rows for each sample: load steps, and the layers of a graded composite. */
export type DetailTable = 'curves' | 'layers';

export interface Outcome {
  status: 'ok' | 'unconverged' | 'failed';
  reason?: string;
  /** The numbers count, but the reader should know this. The summary repeats it. */
  warning?: string;
  values: Row;
  details?: Partial<Record<DetailTable, Row[]>>;
  fields?: Fields;
}

/** A step before the solve that depends on no material, so points with the same cells share it. */
export interface Meshing {
  /** Plain JSON that, with the cell, decides the mesh. */
  key: unknown;
  cost: Cost;
  /** Returns anything that `structuredClone` takes. */
  build(cell: Cell): unknown;
}

/**
 * One value of `analysis.type`. Its methods are pure and synchronous, and run on any worker.
 * `run` may read only `analysis`, `phases` and `recipe` of the point: results are stored under
 * those. What it throws becomes a failed row with that message.
 */
export interface Analysis<Settings extends AnalysisSettings = AnalysisSettings> {
  type: Settings['type'];
  /** A strict object for the whole `analysis` mapping, whose output is plain JSON. */
  schema: z.ZodType<Settings>;
  /** False if the point's parameters are enough; such a point has one sample. */
  takesCell: boolean;
  /** What the schema cannot see, such as a missing material property. `recipe` may be absent. */
  check(point: Point<Settings>): Problem[];
  columns(point: Point<Settings>): Column[];
  /** The columns after `sample` of each detail table that `run` fills. */
  detailColumns?(point: Point<Settings>): Partial<Record<DetailTable, Column[]>>;
  cost(point: Point<Settings>): Cost;
  meshing?(point: Point<Settings>, cell?: Cell): Meshing | undefined;
  run(input: SampleInput<Settings>): Outcome;
}
