// Turns missing work into tasks of a few seconds each.

import { analysisOf } from '#analyses/registry';
import { sampleColumns } from '#sample/columns';
import { solveCost } from '#sample/cost';
import { meshesKey } from '#sample/keys';
import type { FilteredPoint } from '#sample/screening/blocks';
import type { Point } from '#spec/point';
import { artefactName } from '#store/artefacts/artefacts';
import type { Batch, MeshTask, Run, ScreenTask, Task } from '../contract.js';
import type { MissingWork } from './missing-work.js';

/** Half of Temporal's limit on a payload. */
const ROUND_BYTES = 1_000_000;

/** This many values compress into a payload that travels inline, without an artefact. */
const VALUES_PER_BATCH = 2_000;

/** A sample that needs more gets its own batch, so that it alone is blamed if its worker dies. */
const SHARED_BATCH_BYTES = 2 ** 28;

/** One round's tasks: as many as `roundTasks` and a payload allow, and at least one. */
export function planRound(run: Run, missing: MissingWork[]): Task[] {
  const round: Task[] = [];
  let [activities, bytes] = [0, 0];
  for (const task of allTasks(run, missing)) {
    activities += task.kind === 'mesh' ? 1 + task.batches.length : 1;
    bytes += JSON.stringify(task).length;
    if (round.length > 0 && (activities > run.pace.roundTasks || bytes > ROUND_BYTES)) {
      break;
    }
    round.push(task);
  }
  return round;
}

function* allTasks(run: Run, missing: MissingWork[]): Generator<Task> {
  const unsolved = withoutRepeats(missing);
  const isMeshed = ({ point: { spec } }: MissingWork) =>
    analysisOf(spec).meshing?.(spec) !== undefined;
  const unmeshed = unsolved.filter((work) => !isMeshed(work));
  for (const batch of batchesOf(run, unmeshed)) {
    yield { kind: 'solve', batch };
  }
  yield* meshTasks(run, unsolved.filter(isMeshed));
  yield* screenTasks(run, missing);
}

/** Points that differ only in, say, their models share a series: plan each sample once. */
function withoutRepeats(missing: MissingWork[]): MissingWork[] {
  const plannedUpTo = new Map<string, number>();
  return missing.flatMap((work) => {
    const planned = plannedUpTo.get(work.point.series) ?? -1;
    const samples = work.samples.filter(([sample]) => sample > planned);
    plannedUpTo.set(work.point.series, samples.at(-1)?.[0] ?? planned);
    return samples.length > 0 ? [{ ...work, samples }] : [];
  });
}

function* batchesOf(run: Run, missing: Pick<MissingWork, 'point' | 'samples'>[]): Generator<Batch> {
  const emptyBatch = (): Batch => ({ campaign: run.name, jobs: [], bytes: 0 });
  let [batch, filled] = [emptyBatch(), 0];
  for (const { point, samples } of missing) {
    const { series, spec } = point;
    const { share, bytes } = batchShare(spec, run.batchSeconds);
    const isStepped = hasSteps(spec);
    for (const pair of samples) {
      if (filled + share > 1) {
        yield batch;
        [batch, filled] = [emptyBatch(), 0];
      }
      if (batch.jobs.at(-1)?.series !== series) {
        batch.jobs.push({ series, point: spec, samples: [] });
      }
      batch.jobs[batch.jobs.length - 1].samples.push(pair);
      batch.bytes = Math.max(batch.bytes, bytes);
      if (isStepped) {
        batch.checkpoint = artefactName(run.name, 'checkpoint', `${series}-${pair[0]}`);
      }
      filled += share;
    }
  }
  if (batch.jobs.length > 0) {
    yield batch;
  }
}

function* meshTasks(run: Run, missing: MissingWork[]): Generator<MeshTask> {
  const usersByMesh = new Map<string, Pick<MissingWork, 'point' | 'samples'>[]>();
  for (const { point, samples } of missing) {
    const meshing = analysisOf(point.spec).meshing?.(point.spec);
    const meshes = meshesKey(point.spec, meshing?.key);
    for (const pair of samples) {
      const artefact = artefactName(run.name, 'mesh', `${meshes}-${pair[1]}`);
      const users = usersByMesh.get(artefact) ?? [];
      users.push({ point, samples: [pair] });
      usersByMesh.set(artefact, users);
    }
  }
  for (const [artefact, users] of usersByMesh) {
    const { spec: point } = users[0].point;
    const [[, candidate]] = users[0].samples;
    const bytes = analysisOf(point).meshing?.(point)?.cost.bytes ?? 0;
    const taken = users.slice(0, run.pace.roundTasks);
    const batches = [...batchesOf(run, taken)].map((batch) => ({ ...batch, mesh: artefact }));
    const isLastUse = taken.length === users.length;
    yield { kind: 'mesh', mesh: { artefact, point, candidate, bytes }, batches, isLastUse };
  }
}

function* screenTasks(run: Run, missing: MissingWork[]): Generator<ScreenTask> {
  const planned = new Set<string>();
  for (const { point, blocks } of missing) {
    const screening = point.screening as string;
    for (const block of blocks) {
      const key = `${screening}-${block.first}`;
      if (!planned.has(key)) {
        planned.add(key);
        const filtered = point.spec as FilteredPoint;
        yield { kind: 'screen', campaign: run.name, screening, point: filtered, block };
      }
    }
  }
}

/** Whether the point's samples have load steps, and so can resume from a checkpoint. */
function hasSteps(point: Point): boolean {
  const analysis = analysisOf(point);
  return analysis.takesCell && analysis.detailColumns?.(point).curves !== undefined;
}

/** How much of one batch a sample of the point fills, from 0 to 1, and the memory it needs. */
export function batchShare(point: Point, batchSeconds: number): { share: number; bytes: number } {
  const { seconds, bytes } = solveCost(point);
  if (hasSteps(point) || bytes > SHARED_BATCH_BYTES) {
    return { share: 1, bytes };
  }
  const share = Math.max(seconds / batchSeconds, sampleColumns(point).length / VALUES_PER_BATCH);
  return { share: Math.min(share, 1), bytes };
}
