// What a report shows, as it passes from the catalogue to the browser. Plain JSON, in SI.
// Nothing here depends on the engine, the machine or the time, so neither does the file.

import type { Cell } from '#numerics/geometry/cell';
import type { Value } from '#table';

/** Raise it whenever an older page could misread the data: `serve` gets it from coordinators too. */
export const DATA_FORMAT = 1;

/** The id of the element that holds the data in a report. */
export const DATA_ELEMENT = 'report-data';

export type Numbers = (number | null)[];

/** A column of the tables. */
export interface Quantity {
  name: string;
  unit: string;
  description: string;
}

/** A swept field, with its value at each point. */
export interface SweptColumn extends Quantity {
  values: Value[];
}

/** Means over the samples, each with the half-width of its interval if it has one. */
export interface Means extends Quantity {
  mean: Numbers;
  halfWidth: Numbers;
}

/** What a result is compared with: a model has one line, and bounds have a lower and an upper. */
export interface Overlay {
  label: string;
  lines: Numbers[];
}

/** A result at each point. */
export interface Result extends Means {
  overlays: Overlay[];
}

/** A point's curve over the load steps, or its profile over the layers. */
export type Trace = Means[];

/** The interval of one result after the first `counts[k]` samples. */
export interface RunningMean {
  name: string;
  counts: number[];
  mean: number[];
  halfWidth: number[];
}

/** The candidates in consecutive bins of the packing ratio. */
export interface RatioHistogram {
  start: number;
  binWidth: number;
  counts: number[];
  window?: { low: number; high: number; method: 'reject' | 'steer' };
}

/** What is kept of the first points only. */
export interface PointDetail {
  running: RunningMean[];
  /** The relative half-width that the point's rule asks of a result. */
  precision?: { of: string; target: number };
  histogram?: RatioHistogram;
  curves?: Trace;
  layers?: Trace;
  /** A sample, with its place in `cells` or why it is not there. */
  cell?: { sample: number; index: number } | { sample: number; missing: MissingCell };
}

export type MissingCell = 'costly' | 'large' | 'numerics';

/** Messages that differ in their numbers alone, under the first of them. */
export interface Note {
  kind: 'failure' | 'warning' | 'model';
  message: string;
  /** The first few of the `count` points that it concerns. None for the campaign as a whole. */
  points: number[];
  count: number;
}

/** What a sweep over `count` says about one result at one point. */
export interface SizeStudyRow {
  point: number;
  result: string;
  precision: number;
  bias: number;
  samplesNeeded: number | null;
  isCheapest: boolean;
}

/** The summary table. Each list has one entry for each point that is shown. */
export interface SummaryData {
  fields: SweptColumn[];
  results: Result[];
  n: number[];
  nFailed: number[];
  discretizationError: Numbers;
  hasWarning: boolean[];
  notes: Note[];
  sizeFindings: SizeStudyRow[];
  /** Results for which there is no room at this number of points. */
  omittedResults: string[];
}

export interface ReportData extends SummaryData {
  format: typeof DATA_FORMAT;
  name: string;
  version: string;
  numerics: number;
  /** The campaign file, as YAML. */
  campaign: string;
  /** Stresses are in the unit that was typed, whatever their columns say. */
  bareModuli: boolean;
  analyses: string[];
  solvers: string[];
  shapes: string[];
  confidences: number[];
  /** Of the whole campaign, also where it has more points than are shown. */
  totals: { points: number; samples: number; done: number; failed: number };
  /** The results to draw first. */
  featured: string[];
  details: PointDetail[];
  cells: Cell[];
}
