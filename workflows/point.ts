import type { Batch, PayloadRef, Run, Task } from './activities.js';
import { settleAll } from './concurrency.js';
import type { Host } from './host.js';

/** A round records nothing if an artefact is lost. Several in a row mean a wrong set-up. */
const MAX_EMPTY_ROUNDS = 4;

/** An inline output has at most 24 kB, so the payload of one call stays near 1 MB. */
const OUTPUTS_PER_RECORD = 40;

/**
 * Takes a group of points through screening, meshing and solving. Each round asks the catalogue
 * for the missing work and runs it. Returns false if the engine should continue as new.
 */
export async function pointWorkflow(host: Host, run: Run, group: number): Promise<boolean> {
  let emptyRounds = 0;
  do {
    const tasks = await host.catalogue.findWork(run, group);
    if (tasks.length === 0) {
      return true;
    }
    const recorder = new Recorder((outputs) => host.catalogue.record(run, outputs));
    await settleAll(tasks.map((task) => runTask(host, run, task, recorder)));
    emptyRounds = recorder.recorded === 0 ? emptyRounds + 1 : 0;
    if (emptyRounds === MAX_EMPTY_ROUNDS) {
      host.fail('Results do not reach the coordinator. Give it and the workers the same NATS_URL.');
    }
  } while (!host.historyIsLong());
  return false;
}

async function runTask(host: Host, run: Run, task: Task, recorder: Recorder): Promise<void> {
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

/** Calls the activity `record` one call at a time. Outputs that arrive meanwhile share the next. */
class Recorder {
  /** The samples and blocks recorded so far. */
  recorded = 0;
  private readonly waiting: PayloadRef[] = [];
  private lastCall = Promise.resolve();

  constructor(private readonly record: (outputs: PayloadRef[]) => Promise<number>) {}

  /** Resolves once the output is in the catalogue. */
  add(output: PayloadRef): Promise<void> {
    this.waiting.push(output);
    this.lastCall = this.lastCall.then(async () => {
      const outputs = this.waiting.splice(0, OUTPUTS_PER_RECORD);
      if (outputs.length > 0) {
        this.recorded += await this.record(outputs);
      }
    });
    return this.lastCall;
  }
}
