// Random requests, judged by the brute-force validator.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '#errors';
import { generatorOf } from './support.js';
import { faultsOf, leastGap, orientationTensor } from './validator.js';

const RUNS = 30;

const between = (min, max) =>
  fc.integer({ min: Math.round(100 * min), max: Math.round(100 * max) }).map((n) => n / 100);
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const shaped = (shape, fields = {}) => fc.record({ shape: fc.constant(shape), ...fields });

const aspectRatio = fc.oneof(between(0.2, 1), between(1, 6), fc.constant({ min: 0.5, max: 3 }));
const solidForm = fc.oneof(
  shaped('sphere'),
  shaped('spheroid', { aspectRatio }),
  shaped('cylinder', { aspectRatio }),
  shaped('drilled-sphere', { boreRatio: between(0, 0.35) }),
  shaped('crossed-spheroids', { aspectRatio: between(1.1, 2.5) }),
  shaped('drilled-spheroid', {
    aspectRatio: between(0.5, 2),
    boreAxis: fc.constantFrom('axial', 'transverse'),
  }),
);
const orientation = fc.constantFrom(
  'random',
  'aligned',
  'planar',
  { tensor: [0.6, 0.3, 0.1] },
  { tensor: [0, 0.5, 0.5] },
);
const sizeDistribution = fc.constantFrom(
  { lognormal: 0.25 },
  { uniform: { min: 1, max: 2 } },
  {
    table: [
      [1, 4],
      [1.8, 1],
    ],
  },
);
const box = fc.tuple(between(1, 2), between(1, 2), between(1, 2));

function familyOf(form, fields) {
  const common = fc.record({
    count: fc.integer({ min: 8, max: 20 }),
    orientation,
    sizeDistribution: sometimes(sizeDistribution),
    coating: sometimes(fc.constant({ thickness: 0.05 })),
    ...fields,
  });
  return fc.tuple(form, common).map((parts) => Object.assign({}, ...parts));
}

function randomCells(arrangement, fullest, filter) {
  const form = fc.oneof(
    { arbitrary: solidForm, weight: 6 },
    { arbitrary: shaped('fibre'), weight: 1 },
  );
  const family = familyOf(form, {
    arrangement: fc.constant(arrangement),
    volumeFraction: between(0.02, fullest),
    profile: fc.constantFrom(undefined, undefined, undefined, 'sigmoid'),
  });
  const families = fc.array(family, { minLength: 1, maxLength: 2 });
  const gaps = fc.record({
    minGap: fc.constantFrom(0, 0.0005, 0.01),
    boundaryGap: fc.constantFrom(0, 0, 0.005),
  });
  const particles = fc.tuple(families, gaps).map(([drawn, shared]) =>
    drawn.map((each) => ({
      ...each,
      ...shared,
      volumeFraction: each.volumeFraction / drawn.length / (each.profile ? 2 : 1),
    })),
  );
  return fc.record({ particles, size: box, filter: fc.constant(filter) });
}

const lattices = fc
  .constantFrom(['sc', 8], ['bcc', 16], ['fcc', 32])
  .chain(([arrangement, count]) =>
    familyOf(solidForm, {
      arrangement: fc.constant(arrangement),
      count: fc.constant(count),
      volumeFraction: between(0.01, 0.08),
    }),
  );

const REQUESTS = {
  rsa: randomCells('rsa', 0.14),
  compaction: randomCells('compaction', 0.35),
  steering: randomCells('random', 0.15, {
    method: 'steer',
    packingRatio: { target: 0.06, tolerance: 0.002 },
  }),
  lattices: fc.record({ particles: lattices, size: between(1, 1.2).map((edge) => [1, edge, 1]) }),
};

/** Undefined if the request is refused. */
async function generate({ particles, size, filter }, seed, scale) {
  const cell = { size: size.map((edge) => edge * scale) };
  try {
    const generator = await generatorOf(JSON.parse(JSON.stringify(particles)), {
      cell,
      filter,
      seed,
    });
    return { recipe: generator.recipe, ...generator.generate(0) };
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return undefined;
  }
}

function expectSameCell(scaled, cell, scale) {
  const expected = cell.particles.map((particle) => ({
    ...particle,
    center: particle.center.map((at) => expect.closeTo(at, 12)),
    radius: expect.closeTo(particle.radius, 12),
  }));
  const unscaled = scaled.particles.map((particle) => ({
    ...particle,
    center: particle.center.map((at) => at / scale),
    radius: particle.radius / scale,
  }));
  expect(unscaled).toEqual(expected);
}

test.for(Object.keys(REQUESTS))('%s makes sound cells, the same at any scale', async (name) => {
  let made = 0;
  const check = async (request, seed) => {
    const { cell, values, recipe } = (await generate(request, seed, 1)) ?? {};
    if (cell === undefined) {
      return;
    }
    made++;
    expect(faultsOf(cell, recipe)).toEqual([]);
    expect(values.minGap).toBeCloseTo(leastGap(cell, values.minGap + 0.001), 9);
    const isPlain = ({ shape, coatingRatio }) => shape === 'cylinder' && !coatingRatio;
    if (cell.particles.every(isPlain)) {
      expect(values.orientation12).toBeCloseTo(orientationTensor(cell)[0][1], 9);
    }
    for (const scale of [1e-9, 1e6]) {
      const scaled = await generate(request, seed, scale);
      expectSameCell(scaled.cell, cell, scale);
      expect(scaled.values.packingRatio).toBe(values.packingRatio);
    }
  };
  const options = { seed: 5, numRuns: RUNS, endOnFailure: true };
  await fc.assert(fc.asyncProperty(REQUESTS[name], fc.nat(), check), options);
  expect(made).toBeGreaterThanOrEqual(0.95 * RUNS);
});

test('the validator finds an overlap across a face, a short gap and a wrong fraction', () => {
  const rod = { shape: 'cylinder', aspectRatio: 4, radius: 0.05 };
  const cellWith = (x) => ({
    size: [1, 1, 1],
    particles: [0.1, x].map((at) => ({ ...rod, center: [at, 0.5, 0.5] })),
  });
  const family = { count: 2, volumeFraction: 16 * Math.PI * 0.05 ** 3, orientation: 'aligned' };
  const recipe = { minGap: 0.01, families: [family] };
  expect(faultsOf(cellWith(0.68), recipe)).toEqual([]);
  expect(faultsOf(cellWith(0.695), recipe)).toEqual([expect.stringMatching(/gap is 0\.00[45]/)]);
  expect(faultsOf(cellWith(0.75), recipe)).toEqual([expect.stringMatching(/gap is -/)]);
  const fuller = { ...family, volumeFraction: family.volumeFraction * (1 + 1e-8) };
  expect(faultsOf(cellWith(0.68), { ...recipe, families: [fuller] })).toHaveLength(1);
});
