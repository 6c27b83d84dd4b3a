import type { z } from 'zod';
import type { Problem } from '#errors';
import { InputError } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import type { Fields } from '#numerics/mesh/fields';
import type { Features, Microstructure } from '#numerics/mesh/microstructure';
import type { AnalysisSettings, Point } from '#spec/point';
import type { Column, Row } from '#table';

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

/** What is known of a point's microstructures before one is made. */
export interface Preview {
  /** Set if something stands in for particles: its campaign field, and its name in a message. */
  substitute?: { field: string; noun: string };
  /** Those of a typical microstructure, if the campaign says enough. */
  features?(): Features;
  /** Set if the microstructures are images. `voxels` is known if the campaign states it. */
  image?: { voxels?: number };
}

export interface SampleInput<Settings extends AnalysisSettings> {
  point: Point<Settings>;
  /** Present if the analysis takes a cell. */
  microstructure?: Microstructure;
  /** What `Meshing.build` made of the cell, if the analysis has a meshing step. */
  mesh?: unknown;
  checkpoint?: Checkpoint;
  wantFields?: boolean;
  /** Aborts on a pause, a cancel or Ctrl-C. A `run` that only computes is ended with its thread. */
  signal: AbortSignal;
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
 * One value of `analysis.type`. Its methods run on any worker, and all but `run` are pure and
 * synchronous. `run` may read only `analysis`, `phases` and `recipe` of the point: results are
 * stored under those. What it throws becomes a failed row with that message, except for a
 * `MachineFault`, after which the sample is tried again and nothing is stored.
 */
export interface Analysis<Settings extends AnalysisSettings = AnalysisSettings> {
  type: Settings['type'];
  /** A strict object for the whole `analysis` mapping, whose output is plain JSON. */
  schema: z.ZodType<Settings>;
  /** False if the point's parameters are enough; such a point has one sample. */
  takesCell: boolean;
  /** What the schema cannot see, such as a missing material property. `recipe` may be absent. */
  check(point: Point<Settings>, preview: Preview): Problem[];
  columns(point: Point<Settings>): Column[];
  /** The columns after `sample` of each detail table that `run` fills. */
  detailColumns?(point: Point<Settings>): Partial<Record<DetailTable, Column[]>>;
  cost(point: Point<Settings>, preview: Preview): Cost;
  meshing?(point: Point<Settings>, cell?: Cell): Meshing | undefined;
  run(input: SampleInput<Settings>): Outcome | Promise<Outcome>;
}

export function microstructureOf({ microstructure, point }: SampleInput<AnalysisSettings>) {
  if (microstructure === undefined) {
    throw new Error(`the ${point.analysis.type} analysis needs a cell or an image`);
  }
  return microstructure;
}

/** For solvers that need particles, and whose `check` has refused any substitute. */
export function cellOf(input: SampleInput<AnalysisSettings>): Cell {
  const { cell } = microstructureOf(input);
  if (cell === undefined) {
    throw new InputError('this solver needs a cell of particles');
  }
  return cell;
}
