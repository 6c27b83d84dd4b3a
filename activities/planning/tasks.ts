// Turns what points lack into tasks of a few seconds each.

import { analysisOf } from '../../src/analyses/index.js';
import { cellsKey, digestOf } from '../../src/campaign/keys.js';
import type { FilteredPoint } from '../../src/screening/blocks.js';
import { artefactName } from '../../src/store/artefacts/artefacts.js';
import type { Batch, MeshTask, Run, ScreenTask, Task } from '../contract.js';
import type { Needs } from './needs.js';
import { batchShare, hasSteps } from './sizing.js';

/** Temporal takes 2 MB in a payload. */
const ROUND_BYTES = 1_000_000;

/** One round's tasks: as many as the pace and a payload allow, and at least one. */
export function planRound(run: Run, needs: Needs[]): Task[] {
  const round: Task[] = [];
  let [activities, bytes] = [0, 0];
  for (const task of allTasks(run, needs)) {
    activities += task.kind === 'mesh' ? 1 + task.batches.length : 1;
    bytes += JSON.stringify(task).length;
    if (round.length > 0 && (activities > run.pace.roundTasks || bytes > ROUND_BYTES)) {
      break;
    }
    round.push(task);
  }
  return round;
}

function* allTasks(run: Run, needs: Needs[]): Generator<Task> {
  const unsolved = withoutRepeats(needs);
  const isMeshed = ({ point: { spec } }: Needs) => analysisOf(spec).meshing?.(spec) !== undefined;
  const direct = unsolved.filter((need) => !isMeshed(need));
  for (const batch of batchesOf(run, direct)) {
    yield { kind: 'solve', batch };
  }
  yield* meshTasks(run, unsolved.filter(isMeshed));
  yield* screenTasks(run, needs);
}

/** Points that differ only in, say, their models lack the very same samples. */
function withoutRepeats(needs: Needs[]): Needs[] {
  const plannedUpTo = new Map<string, number>();
  return needs.flatMap((need) => {
    const planned = plannedUpTo.get(need.point.series) ?? -1;
    const samples = need.samples.filter(([sample]) => sample > planned);
    plannedUpTo.set(need.point.series, samples.at(-1)?.[0] ?? planned);
    return samples.length > 0 ? [{ ...need, samples }] : [];
  });
}

function* batchesOf(run: Run, needs: Pick<Needs, 'point' | 'samples'>[]): Generator<Batch> {
  const emptyBatch = (): Batch => ({ campaign: run.name, jobs: [], bytes: 0 });
  let [batch, filled] = [emptyBatch(), 0];
  for (const { point, samples } of needs) {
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

function* meshTasks(run: Run, needs: Needs[]): Generator<MeshTask> {
  const usersByMesh = new Map<string, Pick<Needs, 'point' | 'samples'>[]>();
  for (const { point, samples } of needs) {
    const meshing = analysisOf(point.spec).meshing?.(point.spec);
    const meshes = digestOf([cellsKey(point.spec), meshing?.key ?? null]);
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

function* screenTasks(run: Run, needs: Needs[]): Generator<ScreenTask> {
  const planned = new Set<string>();
  for (const { point, blocks } of needs) {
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
