// A segmented scan as JSON, the form in which it is submitted, stored and sent to workers.

import type { LabelImage } from '../geometry/image.js';

export interface PackedImage extends Omit<LabelImage, 'labels'> {
  /** Base64. */
  labels: string;
}

export function packImage({ size, shape, labels }: LabelImage): PackedImage {
  return { size, shape, labels: Buffer.from(labels).toString('base64') };
}

export function unpackImage({ size, shape, labels }: PackedImage): LabelImage {
  return { size, shape, labels: new Uint8Array(Buffer.from(labels, 'base64')) };
}
