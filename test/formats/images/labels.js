import { readImage } from '#formats/images/read';

export const labelAt = (x, y, z) => (x + 2 * y * y + 5 * z) % 3;
export const LABELS = Uint8Array.from({ length: 60 }, (_, at) =>
  labelAt(at % 5, Math.floor(at / 5) % 4, Math.floor(at / 20)),
);

export const read = (path, fields = {}) => readImage({ path, digest: '', ...fields });
