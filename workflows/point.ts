import type { Batch, Run, Task } from './activities.js';
import { settleAll } from './concurrency.js';
import type { Host } from './host.js';
import { Recorder } from './recorder.js';

/** A round can come back empty when an artefact is lost. Several in a row mean a wrong set-up. */
const MOST_EMPTY_ROUNDS = 4;

/**
 * Takes a group of points through screening, meshing and solving, a round at a time, until they
 * lack nothing. Returns false if the engine should call it again with a fresh history.
 */
export async function pointWorkflow(host: Host, run: Run, group: number): Promise<boolean> {
  let emptyRounds = 0;
  do {
    const tasks = await host.catalogue.findWork(run, group);
    if (tasks.length === 0) {
      return true;
    }
    const recorder = new Recorder((parcels) => host.catalogue.record(run, parcels));
    await settleAll(tasks.map((task) => perform(host, run, task, recorder)));
    emptyRounds = recorder.recorded === 0 ? emptyRounds + 1 : 0;
    if (emptyRounds === MOST_EMPTY_ROUNDS) {
      host.fail('Results do not reach the coordinator. Give it and the workers the same NATS_URL.');
    }
  } while (!host.historyIsLong());
  return false;
}

async function perform(host: Host, run: Run, task: Task, recorder: Recorder): Promise<void> {
  const compute = host.compute(run);
  const solve = async (batch: Batch) => recorder.add(await compute.homogenize(batch));
  switch (task.kind) {
    case 'screen':
      return recorder.add(await compute.screen(task));
    case 'solve':
      return solve(task.batch);
    case 'mesh':
      await compute.mesh(task.mesh);
      await settleAll(task.batches.map(solve));
      if (task.isLastUse) {
        await host.catalogue.discard(task.mesh.artefact);
      }
  }
}
