// One sample, from its candidate number to its row. Campaigns and `solve` both come through here.

import type { Point } from '../campaign/campaign.js';
import { messageOf } from '../errors.js';
import type { Cell, CoatingRule } from '../geometry/cell.js';
import { measureCell } from '../packing/columns.js';
import { createGenerator } from '../packing/generator.js';
import type { Row } from '../table.js';
import type { Outcome, SampleInput } from './analysis.js';
import { analysisOf } from './index.js';

/** What the meshing step made of a cell, or why it could not. */
export type Meshed = { mesh: unknown; seconds: number } | { failure: string };

export interface SampleRequest extends Omit<SampleInput<Point['analysis']>, 'mesh'> {
  sample: number;
  candidate: number;
  /** For the packing ratio of a given cell. A generated one follows its recipe. */
  coatingRule?: CoatingRule;
  /** If absent, a mesh is made here where the analysis needs one. */
  meshed?: Meshed;
}

export interface Sample extends Pick<Outcome, 'details' | 'fields'> {
  /** The row of the samples table, without `point` and the swept fields. */
  row: Row;
  /** What was thrown, if that is why the row failed. */
  error?: unknown;
}

/** Never throws: a sample that cannot be computed is a row with a reason. */
export function computeSample(request: SampleRequest): Sample {
  const started = performance.now();
  const { sample, candidate, meshed } = request;
  let measures: Row = {};
  let outcome: Outcome;
  let thrown: unknown;
  try {
    const { cell, values, reason } = cellOf(request);
    measures = values;
    outcome = reason === undefined ? analyse({ ...request, cell }) : failure(reason);
  } catch (error) {
    thrown = error;
    outcome = failure(messageOf(error));
  }
  const { status, reason = null, warning = null, values, details, fields } = outcome;
  const meshSeconds = meshed && 'seconds' in meshed ? meshed.seconds : 0;
  const seconds = meshSeconds + (performance.now() - started) / 1000;
  const row = { sample, candidate, status, reason, warning, ...measures, ...values, seconds };
  return { row, details, fields, error: thrown };
}

export function failedRow(sample: number, candidate: number | null, reason: string): Row {
  return { sample, candidate, status: 'failed', reason };
}

/** The meshing step of a candidate, on its own. Never throws. */
export function meshCandidate(point: Point, candidate: number): Meshed {
  const started = performance.now();
  try {
    const { cell, reason } = cellOf({ point, candidate });
    if (cell === undefined) {
      return { failure: reason ?? 'there is no cell to mesh' };
    }
    const mesh = analysisOf(point).meshing?.(point, cell)?.build(cell);
    return { mesh, seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

function cellOf(request: Pick<SampleRequest, 'point' | 'candidate' | 'cell' | 'coatingRule'>): {
  cell?: Cell;
  values: Row;
  reason?: string;
} {
  const { point, candidate, cell } = request;
  if (cell !== undefined) {
    return { cell, values: measureCell(cell, request.coatingRule) };
  }
  if (point.recipe === undefined || !analysisOf(point).takesCell) {
    return { values: {} };
  }
  return createGenerator(point.recipe, point.filter, point.seed).generate(candidate);
}

function analyse({ meshed, ...input }: SampleRequest): Outcome {
  if (meshed && 'failure' in meshed) {
    return failure(meshed.failure);
  }
  const { point, cell } = input;
  const analysis = analysisOf(point);
  const mesh = meshed ? meshed.mesh : cell && analysis.meshing?.(point, cell)?.build(cell);
  const outcome = analysis.run({ ...input, mesh });
  const broken = Object.entries(outcome.values).find(
    ([, value]) => typeof value === 'number' && !Number.isFinite(value),
  );
  if (broken && outcome.status === 'ok') {
    return failure(`the solver gave ${broken[1]} for ${broken[0]}`);
  }
  return outcome;
}

function failure(reason: string): Outcome {
  return { status: 'failed', reason, values: {} };
}
