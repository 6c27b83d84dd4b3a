// What runs on a worker's threads.

import { deserialize, serialize } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import type { Checkpoint } from '#analyses/analysis';
import { computeSample, meshCandidate } from '#sample/compute';
import { type ScreenedBlock, screenBlock } from '#sample/screening/blocks';
import { sourceOf } from '#sample/sources/registry';
import type { NewResult } from '#store/catalogue/results';
import { unpackJson } from '#store/packed-json';
import type { Job, MeshRequest, ScreenTask } from '../contract.js';
import { toResult } from '../task-output.js';

/** Jobs with the content of the artefacts that they use. */
export interface SolveRequest {
  jobs: Job[];
  attachments: Record<string, Uint8Array>;
  mesh?: Uint8Array;
  checkpoint?: { restored?: Uint8Array; port: MessagePort };
}

/** Steps quicker than this are not worth a checkpoint each. */
const CHECKPOINT_EVERY_MS = 250;

export function screen({ point, block }: ScreenTask): ScreenedBlock {
  return screenBlock(point, block);
}

export function mesh({ point, candidate }: MeshRequest): Uint8Array {
  return serialize(meshCandidate(point, candidate));
}

export async function solve(request: SolveRequest, signal: AbortSignal): Promise<NewResult[]> {
  const results: NewResult[] = [];
  for (const { series, point, samples } of request.jobs) {
    const attachment = sourceOf(point).attachment?.(point);
    const content = attachment?.unpack(unpackJson(request.attachments[attachment.key]));
    for (const [sample, candidate] of samples) {
      const meshed = request.mesh && deserializeCopy(request.mesh);
      const checkpoint = request.checkpoint && checkpointOver(request.checkpoint);
      const input = { point, sample, candidate, content, meshed, checkpoint, signal };
      results.push(toResult(series, await computeSample(input)));
    }
  }
  return results;
}

/** Typed arrays come back as views of their input, so each use gets its own copy. */
function deserializeCopy(bytes: Uint8Array) {
  return deserialize(Buffer.from(bytes));
}

function checkpointOver({ restored, port }: NonNullable<SolveRequest['checkpoint']>): Checkpoint {
  let savedAt = performance.now();
  return {
    restored: restored && deserializeCopy(restored),
    save(state) {
      if (performance.now() - savedAt >= CHECKPOINT_EVERY_MS) {
        port.postMessage(serialize(state));
        savedAt = performance.now();
      }
    },
  };
}
