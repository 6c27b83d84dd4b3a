import { serialize } from 'node:v8';
import type { Meshed } from '../../src/analyses/sample.js';
import type { Artefacts } from '../../src/store/artefacts/artefacts.js';
import { wrap } from '../../src/store/artefacts/parcels.js';
import type { ComputeActivities } from '../contract.js';
import type { Findings } from '../findings.js';
import { homogenize } from './homogenize.js';
import { ThreadCrash, type Threads } from './threads.js';

/** What the engine knows of the activity that is running. */
export interface Attempt {
  signal: AbortSignal;
  /** Earlier attempts whose worker vanished. */
  lostWorkers: number;
  /** False while handing the work to another worker is still worth a try. */
  isLastChance: boolean;
}

export interface ComputeServices {
  threads: Threads;
  artefacts: Artefacts;
  currentAttempt(): Attempt;
}

export function createComputeActivities(services: ComputeServices): ComputeActivities {
  const { threads, artefacts, currentAttempt } = services;
  const send = (campaign: string, findings: Findings) => wrap(artefacts, campaign, findings);

  return {
    async screen(task) {
      const { signal } = currentAttempt();
      const block = await threads.admission.run({ bytes: 0, isUrgent: true, signal }, () =>
        threads.run('screen', task, signal),
      );
      return send(task.campaign, { blocks: [{ ...block, screening: task.screening }] });
    },

    // Meshing yields to solving, so that few meshes wait in the store at any time.
    async mesh(request) {
      const { signal, lostWorkers } = currentAttempt();
      const { artefact, bytes } = request;
      // A doubtful mesh is left to the solve, which makes it itself and can fail with a reason.
      if (bytes > threads.capacity.bytes || lostWorkers > 1 || (await artefacts.has(artefact))) {
        return;
      }
      await threads.admission.run({ bytes, isUrgent: false, signal }, async () => {
        const content = await threads.run('mesh', request, signal).catch(asFailedMesh);
        await artefacts.put(artefact, content);
      });
    },

    async homogenize(batch) {
      const results = await homogenize(services, batch, currentAttempt());
      const spent = results.length > 0 ? batch.checkpoint : undefined;
      return send(batch.campaign, { results, spent });
    },
  };
}

function asFailedMesh(error: unknown): Uint8Array {
  if (error instanceof ThreadCrash) {
    return serialize({ failure: `while meshing, ${error.message}` } satisfies Meshed);
  }
  throw error;
}
