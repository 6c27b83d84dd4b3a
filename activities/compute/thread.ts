// What runs on a worker's threads.

import { deserialize, serialize } from 'node:v8';
import type { MessagePort } from 'node:worker_threads';
import type { Checkpoint } from '../../src/analyses/analysis.js';
import { computeSample, meshCandidate } from '../../src/analyses/sample.js';
import { imageKey } from '../../src/campaign/keys.js';
import { type ScreenedBlock, screenBlock } from '../../src/screening/blocks.js';
import type { NewResult } from '../../src/store/catalogue/results.js';
import { type PackedImage, unpackImage } from '../../src/store/packed-image.js';
import { unpackJson } from '../../src/store/packed-json.js';
import type { Job, MeshRequest, ScreenTask } from '../contract.js';
import { toResult } from '../findings.js';

/** Jobs with the content of the artefacts that they use. */
export interface SolveRequest {
  jobs: Job[];
  images: Record<string, Uint8Array>;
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

export function solve(request: SolveRequest): NewResult[] {
  return request.jobs.flatMap(({ series, point, samples }) => {
    const packed = point.image && unpackJson<PackedImage>(request.images[imageKey(point.image)]);
    const image = packed && unpackImage(packed);
    return samples.map(([sample, candidate]) => {
      const meshed = request.mesh && revive(request.mesh);
      const checkpoint = request.checkpoint && checkpointOver(request.checkpoint);
      return toResult(
        series,
        computeSample({ point, sample, candidate, image, meshed, checkpoint }),
      );
    });
  });
}

/** Typed arrays come back as views of their input, so each use gets its own copy. */
function revive(bytes: Uint8Array) {
  return deserialize(Buffer.from(bytes));
}

function checkpointOver({ restored, port }: NonNullable<SolveRequest['checkpoint']>): Checkpoint {
  let savedAt = performance.now();
  return {
    restored: restored && revive(restored),
    save(state) {
      if (performance.now() - savedAt >= CHECKPOINT_EVERY_MS) {
        port.postMessage(serialize(state));
        savedAt = performance.now();
      }
    },
  };
}
