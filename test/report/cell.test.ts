import { Vector3 } from 'three';
import { expect, test } from 'vitest';
import { formVolume } from '#numerics/geometry/form';
import { SHAPE_NAMES } from '#numerics/geometry/shapes/index';
import { copiesIn } from '#root/src/report/browser/cell/copies.ts';
import { surfaceOf } from '#root/src/report/browser/cell/surface.ts';

/** By the divergence theorem, for the field (0, y, z) / 2, which a fibre's open ends do not see. */
function enclosedVolume({ attributes: { position } }) {
  let volume = 0;
  for (let first = 0; first < position.count; first += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => new Vector3().fromBufferAttribute(position, first + k));
    const area = b.clone().sub(a).cross(c.clone().sub(a)).divideScalar(2);
    volume += (area.y * (a.y + b.y + c.y) + area.z * (a.z + b.z + c.z)) / 6;
  }
  return volume;
}

test.each([
  // The arms of crossed spheroids are drawn whole, one through another.
  ...SHAPE_NAMES.filter((shape) => shape !== 'crossed-spheroids').map((shape) => ({ shape })),
  { shape: 'drilled-spheroid', aspectRatio: 2, boreRatio: 0.5, boreAxis: 'transverse' },
  { shape: 'cylinder', aspectRatio: 0.2 },
])('the surface of %j encloses its volume', (form) => {
  const ratio = enclosedVolume(surfaceOf(form, 96)) / formVolume(form);
  expect(Math.abs(ratio - 1)).toBeLessThan(0.005);
});

test.each([
  ['in the middle', { center: [1, 0.5, 0.5] }, 1],
  ['on a face', { center: [1.95, 0.5, 0.5] }, 2],
  ['in a corner', { center: [0, 0, 1] }, 8],
  ['whose coating alone crosses a face', { center: [1, 0.12, 0.5], coatingRatio: 0.5 }, 2],
  ['that is a fibre on an edge', { shape: 'fibre', center: [0, 0, 0] }, 4],
])('a particle %s is drawn as often as it shows', (_, changes, count) => {
  const particles = [{ shape: 'sphere', radius: 0.1, ...changes }];
  expect(copiesIn({ size: [2, 1, 1], particles })).toHaveLength(count);
});
