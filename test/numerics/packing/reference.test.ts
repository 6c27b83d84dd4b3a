// Values computed apart from this project. The validator must meet them too, to be trusted elsewhere.

import { expect, test } from 'vitest';
import { formVolume } from '#numerics/geometry/form';
import { Hull, hullGap } from '#numerics/geometry/hull';
import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { rotationTowards } from '#numerics/math/rotations';
import { inspectCell } from '#numerics/packing/measures/inspect';
import { particleRows } from '#numerics/packing/measures/particle-table';
import { deviationOf, generatorOf, meanOf, referenceCases, refusal, soundCell } from './support.js';
import { gapBetween, nearestGaps, partsOf, solidVolume } from './validator.js';

const UNIT_CUBE = [1, 1, 1];
const SHAPES = {
  prolate: 'spheroid',
  drilledSphere: 'drilled-sphere',
  crossed: 'crossed-spheroids',
  drilledOblate: 'drilled-spheroid',
};

/** The reference's frames are left-handed. An arm points both ways, so the last is reversed. */
function rotationOfFrame(axes) {
  const [x, y, z] = axes.map((axis, k) =>
    axis.map((value) => (k === 2 ? -value : value) / Math.hypot(...axis)),
  );
  const parts = [1 + x[0] + y[1] + z[2], y[2] - z[1], z[0] - x[2], x[1] - y[0]];
  return parts.map((part) => part / Math.hypot(...parts));
}

function particleOf({ shape, a = 1, aspect, centre, axis = [1, 0, 0], axes }) {
  return {
    shape: SHAPES[shape] ?? shape,
    radius: a,
    aspectRatio: aspect,
    center: centre,
    rotation: axes ? rotationOfFrame(axes) : rotationTowards(...axis),
  };
}

function hullOf(particle) {
  const hull = new Hull(particle, UNIT_CUBE);
  hull.rotation = particle.rotation;
  return hull;
}

function expectMet(found, { expected, tolerance: { abs = 0, rel = 0 } }, names) {
  for (const name of names ?? Object.keys(expected)) {
    const values = [found[name]].flat();
    [expected[name]].flat().forEach((value, k) => {
      expect(Math.abs(values[k] - value), name).toBeLessThanOrEqual(abs + rel * Math.abs(value));
    });
  }
}

function ratiosOf(cell) {
  return {
    ratioParallel: inspectCell(cell, 'parallel').packingRatio,
    ratioSimilar: inspectCell(cell, 'similar').packingRatio,
  };
}

/** The size at which aligned particles on the FCC lattice first touch, by bisection. */
function fccContact(particle) {
  const sites = [
    [0, 0, 0],
    [0, 0.5, 0.5],
    [0.5, 0, 0.5],
    [0.5, 0.5, 0],
  ];
  let [low, high] = [0.1, 0.4];
  while (high - low > 1e-14) {
    const radius = (low + high) / 2;
    const particles = sites.map((center) => ({ ...particle, center, radius }));
    const isApart = inspectCell({ size: UNIT_CUBE, particles }).minGap > 0;
    [low, high] = isApart ? [radius, high] : [low, radius];
  }
  return low;
}

test.for(referenceCases('shape'))('$id', async (reference) => {
  const particle = particleOf(reference.input.particle);
  const volume = formVolume(particle);
  const fccMaxA = fccContact(particle);
  const fccMaxFraction = 4 * volume * fccMaxA ** 3;
  const filledVolume = hullOf(particle).volumeWithin(0);
  expectMet({ volume, filledVolume, fccMaxA, fccMaxFraction }, reference);
  expect(solidVolume(particle)).toBeCloseTo(volume, 12);

  const lattice = { shape: particle.shape, arrangement: 'fcc' };
  await soundCell({ ...lattice, volumeFraction: fccMaxFraction - 1e-6 });
  const limit = Math.floor(1e4 * fccMaxFraction) / 1e4;
  expect(await refusal({ ...lattice, volumeFraction: fccMaxFraction + 1e-6 })).toContain(
    `above a fraction of ${limit}`,
  );
});

test.for(referenceCases('coating'))('$id', (reference) => {
  const { particle, thickness } = reference.input;
  const hull = hullOf(particleOf(particle));
  const parallel = hull.coatingVolume(thickness, 'parallel');
  expectMet({ parallel, similar: hull.coatingVolume(thickness, 'similar') }, reference);
});

test.for(referenceCases('lattice'))('$id', async (reference) => {
  const { lattice, particle, f } = reference.input;
  const particles = { shape: particleOf(particle).shape, arrangement: lattice, volumeFraction: f };
  const { cell, values } = await soundCell(particles);
  const similar = await soundCell(particles, { cell: { coatingRule: 'similar' } });
  const found = {
    a: cell.particles[0].radius,
    lambda: values.minGap / 2,
    ratioParallel: values.packingRatio,
    ratioSimilar: similar.values.packingRatio,
  };
  expectMet(found, reference);
  expectMet({ lambda: nearestGaps(cell)[0] / 2 }, reference, ['lambda']);
});

test.for(referenceCases('distance'))('$id', (reference) => {
  const [p, q] = [reference.input.p, reference.input.q].map(particleOf);
  const offset = q.center.map((at, k) => at - p.center[k]);
  const gaps = [
    hullGap(hullOf(p), hullOf(q), new MutableVec3().set(...offset), Infinity),
    hullGap(hullOf(q), hullOf(p), new MutableVec3().set(...offset.map((v) => -v)), Infinity),
    gapBetween(partsOf(p), partsOf(q), offset),
  ];
  for (const gap of gaps) {
    expectMet({ distance: Math.max(0, gap) }, reference);
  }
});

test.for(referenceCases('cell'))('$id', (reference) => {
  const cell = { size: UNIT_CUBE, particles: reference.input.particles.map(particleOf) };
  const lambda = particleRows(cell).map(({ nearestGap }) => nearestGap / 2);
  expectMet({ f: inspectCell(cell).achievedFraction, lambda, ...ratiosOf(cell) }, reference);
  expectMet({ lambda: nearestGaps(cell).map((gap) => gap / 2) }, reference, ['lambda']);
});

const ENSEMBLES = {
  rsa: { arrangement: 'rsa' },
  equilibrium: { arrangement: 'compaction' },
  relaxation: { arrangement: 'compaction', monteCarloSweeps: 0 },
};

test.for(referenceCases('statistics'))('$id', async (reference) => {
  const { generator, count, f, minGap, cells } = reference.input;
  const particles = { count, volumeFraction: f, minGap, ...ENSEMBLES[generator] };
  const { screen } = await generatorOf(particles);
  const ratios = Array.from({ length: cells }, (_, candidate) => screen(candidate).packingRatio);
  expect(ratios).not.toContain(null);
  expectMet({ mean: meanOf(ratios), sd: deviationOf(ratios) }, reference);
});
