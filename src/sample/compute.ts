// One sample, from its candidate number to its row. Campaigns and `solve` both come through here.

import type { Outcome, SampleInput } from '#analyses/analysis';
import { analysisOf } from '#analyses/registry';
import { MachineFault, messageOf } from '#errors';
import type { Microstructure } from '#numerics/mesh/microstructure';
import type { Point } from '#spec/point';
import type { Row } from '#table';
import { sourceOf } from './sources/registry.js';

/** What the meshing step made of a cell, or why it could not. */
export type Meshed = { mesh: unknown; seconds: number } | { failure: string };

export interface SampleRequest
  extends Omit<SampleInput<Point['analysis']>, 'mesh' | 'microstructure'> {
  sample: number;
  candidate: number;
  /** What the point's source needs beside the point: its attachment's content, or a given cell. */
  content?: unknown;
  /** If absent, a mesh is made here where the analysis needs one. */
  meshed?: Meshed;
}

export interface Sample extends Pick<Outcome, 'details' | 'fields'> {
  /** The row of the samples table, without `point` and the swept fields. */
  row: Row;
  /** What was thrown, if that is why the row failed. */
  error?: unknown;
}

/** A sample that cannot be computed is a row with a reason. An abort or a `MachineFault` is thrown. */
export async function computeSample(request: SampleRequest): Promise<Sample> {
  const started = performance.now();
  const { point, sample, candidate, content, meshed, signal } = request;
  let measures: Row = {};
  let outcome: Outcome;
  let thrown: unknown;
  try {
    const { microstructure, values, reason } = sourceOf(point).generate(point, candidate, content);
    measures = values;
    outcome = reason === undefined ? await analyse(request, microstructure) : failure(reason);
  } catch (error) {
    thrown = error;
    outcome = failure(reasonOf(error));
  }
  // Whatever an analysis made of being aborted, it is no result.
  signal.throwIfAborted();
  const { status, reason = null, warning = null, values, details, fields } = outcome;
  const meshSeconds = meshed && 'seconds' in meshed ? meshed.seconds : 0;
  const seconds = meshSeconds + (performance.now() - started) / 1000;
  const row = { sample, candidate, status, reason, warning, ...measures, ...values, seconds };
  return { row, details, fields, error: thrown };
}

export function failedRow(sample: number, candidate: number | null, reason: string): Row {
  return { sample, candidate, status: 'failed', reason };
}

/** The meshing step of a candidate, on its own. It throws only a `MachineFault`. */
export function meshCandidate(point: Point, candidate: number): Meshed {
  const started = performance.now();
  try {
    const { microstructure, reason } = sourceOf(point).generate(point, candidate, undefined);
    if (microstructure === undefined) {
      return { failure: reason ?? 'there is no cell to mesh' };
    }
    return { mesh: meshOf(point, microstructure), seconds: (performance.now() - started) / 1000 };
  } catch (error) {
    return { failure: reasonOf(error) };
  }
}

function meshOf(point: Point, microstructure?: Microstructure): unknown {
  const cell = microstructure?.cell;
  return cell && analysisOf(point).meshing?.(point, cell)?.build(cell);
}

async function analyse(request: SampleRequest, microstructure?: Microstructure): Promise<Outcome> {
  const { point, meshed, checkpoint, wantFields, signal } = request;
  if (meshed && 'failure' in meshed) {
    return failure(meshed.failure);
  }
  const mesh = meshed ? meshed.mesh : meshOf(point, microstructure);
  const input = { point, microstructure, mesh, checkpoint, wantFields, signal };
  const outcome = await analysisOf(point).run(input);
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

/** Why a sample failed. A fault of the machine is no such reason, and is thrown again. */
function reasonOf(error: unknown): string {
  if (error instanceof MachineFault) {
    throw error;
  }
  return messageOf(error);
}
