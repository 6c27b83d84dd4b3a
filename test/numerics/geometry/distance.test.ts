import { expect, test } from 'vitest';
import { Hull, hullGap } from '#numerics/geometry/hull';
import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { Random } from '#numerics/math/random';
import { randomRotation, rotationTowards } from '#numerics/math/rotations';
import { particleRows } from '#numerics/packing/measures/particle-table';
import { gapBetween, nearestGaps, partsOf } from '../packing/validator.js';

function gapOf(first, second, offset, cutoff = Infinity) {
  const [one, other] = [first, second].map((particle) => {
    const hull = new Hull(particle, [1, 1, 1]);
    hull.rotation = particle.rotation ?? [1, 0, 0, 0];
    return hull;
  });
  return hullGap(one, other, new MutableVec3().set(...offset), cutoff);
}

/** Aspect ratios run from 1/30 to 30, and the longest semi-axis from 0.2 to 1. */
function randomParticle(shape, random, drawRotation = randomRotation) {
  const stretch = 30 ** random.between(shape === 'crossed-spheroids' ? 0.05 : -1, 1);
  const aspectRatio = shape === 'sphere' || shape === 'fibre' ? undefined : stretch;
  const radius = random.between(0.2, 1) / Math.max(1, aspectRatio ?? 1);
  const rotation = shape === 'fibre' ? undefined : drawRotation(random);
  return { shape, aspectRatio, radius, rotation };
}

/** Parallel and perpendicular axes, and those that just fail to be. */
function nearlySquareRotation(random) {
  const tilt = random.below(2) * 10 ** random.between(-12, -2);
  const along = random.below(3);
  return rotationTowards(...[0, 1, 2].map((k) => (k === along ? 1 : tilt * random.normal())));
}

const PAIRS = [
  ['spheroid', 'spheroid'],
  ['spheroid', 'sphere'],
  ['cylinder', 'cylinder'],
  ['cylinder', 'spheroid'],
  ['cylinder', 'sphere'],
  ['crossed-spheroids', 'spheroid'],
  ['fibre', 'spheroid'],
  ['fibre', 'cylinder'],
];

test.for(PAIRS)('a %s and a %s are as far apart as the widest slab between them', (shapes) => {
  const random = new Random(3);
  const seen = { apart: 0, overlapping: 0 };
  for (let trial = 0; trial < 200; trial++) {
    const isSquare = trial % 2 === 1;
    const drawRotation = isSquare ? nearlySquareRotation : randomRotation;
    const [first, second] = shapes.map((shape) => randomParticle(shape, random, drawRotation));
    const offset = [shapes[0] === 'fibre' ? 0 : 1, 1, 1].map((on) => on * 0.5 * random.normal());
    const expected = gapBetween(partsOf(first), partsOf(second), offset);
    const gap = gapOf(first, second, offset);
    const note = JSON.stringify({ first, second, offset });
    // Straight lines of two surfaces count as parallel within about 1e-7 rad.
    const precision = isSquare && shapes[1] === 'cylinder' ? 2e-7 : 1e-9;
    expect(Math.abs(Math.max(0, gap) - Math.max(0, expected)), note).toBeLessThan(precision);
    expect(gapOf(first, second, offset, 0.05) < 0.05, note).toBe(expected < 0.05);
    seen[expected > 0 ? 'apart' : 'overlapping']++;
  }
  expect(Math.min(seen.apart, seen.overlapping)).toBeGreaterThan(10);
});

test.for([
  ['lid to lid', [1, 0, 0], [4.5, 0.3, 0.2], 0.5],
  ['side by side', [1, 0, 0], [1, 2.5, 0], 0.5],
  ['rim to rim', [1, 0, 0], [4.3, 2.4, 0], 0.5],
  ['lid to side', [0, 1, 0], [3.5, 0.7, 0.4], 0.5],
  ['side across side', [0, 1, 0], [0.5, 0.5, 2.5], 0.5],
  ['rim on lid', [1, 1, 0], [2.5 + 3 * Math.SQRT1_2, Math.SQRT1_2, 0], 0.5],
  ['a hair apart', [1, 0, 0], [4 + 1e-9, 0.3, 0.2], 1e-9],
])('two cylinders, %s', ([, axis, offset, gap]) => {
  const cylinder = { shape: 'cylinder', aspectRatio: 2, radius: 1 };
  const turned = { ...cylinder, rotation: rotationTowards(...axis) };
  expect(gapOf(cylinder, turned, offset)).toBeCloseTo(gap, 11);
});

test.for([
  ['few in a cube', [1, 1, 1], 6, 0.12],
  ['many, in bins', [1.5, 1, 1.2], 150, 0.02],
  ['a box that is thinner than they are long', [3, 0.25, 1], 12, 0.2],
])('the nearest neighbour is found among all images: %s', ([, size, count, scale]) => {
  const random = new Random(count);
  const shapes = ['sphere', 'spheroid', 'cylinder', 'sphere', 'fibre'];
  const particles = Array.from({ length: count }, (_, index) => {
    const particle = randomParticle(shapes[index % shapes.length], random);
    const center = size.map((edge) => edge * random.between(-1, 2));
    return { ...particle, center, radius: particle.radius * scale * (index % 4 === 0 ? 0.1 : 1) };
  });
  const expected = nearestGaps({ size, particles }).map((gap) => Math.max(0, gap));
  const gaps = particleRows({ size, particles }).map(({ nearestGap }) => nearestGap);
  expect(gaps).toEqual(expected.map((gap) => expect.closeTo(gap, 9)));
  expect(expected.filter((gap) => gap > 0).length).toBeGreaterThan(count / 3);
});
