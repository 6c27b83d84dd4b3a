import { describe, expect, test } from 'vitest';
import { SHAPE_NAMES } from '#numerics/geometry/shapes/index';
import { homogenize } from '#operations/solve-cell';
import { deviationOf, generatorOf, kolmogorov, meanOf, soundCell, soundCells } from './support.js';
import { gapBetween, nearestGaps, offBy, partsOf, solidVolume, support } from './validator.js';

const TENSOR = { tensor: [0.7, 0.2, 0.1] };

test.for([
  { shape: 'sphere', count: 200, volumeFraction: 0.62 },
  { shape: 'spheroid', count: 30, volumeFraction: 0.3 },
  { shape: 'drilled-sphere', count: 30, volumeFraction: 0.3 },
  { shape: 'crossed-spheroids', count: 30, volumeFraction: 0.3 },
  { shape: 'drilled-spheroid', count: 30, volumeFraction: 0.3 },
  { shape: 'spheroid', aspectRatio: 5, count: 150, volumeFraction: 0.2 },
  { shape: 'spheroid', aspectRatio: 5, count: 150, volumeFraction: 0.4 },
  { shape: 'cylinder', aspectRatio: 20, count: 50, volumeFraction: 0.2, orientation: TENSOR },
  { shape: 'cylinder', aspectRatio: 10, count: 40, volumeFraction: 0.3, orientation: 'planar' },
  { shape: 'fibre', count: 100, volumeFraction: 0.75 },
])('$count of $shape reach $volumeFraction', async (particles) => {
  const { values } = await soundCell(particles);
  expect(values.achievedFraction).toBeCloseTo(particles.volumeFraction, 12);
});

test('a cell depends on its seed and its number, and not on what was made before it', async () => {
  const particles = { shape: 'cylinder', count: 10, volumeFraction: 0.35 };
  const first = await generatorOf(particles);
  const cells = [0, 1, 2].map((candidate) => first.generate(candidate).cell);
  expect((await generatorOf(particles)).generate(2).cell).toEqual(cells[2]);
  expect(cells[1]).not.toEqual(cells[0]);
  expect((await generatorOf(particles, { seed: 2 })).generate(0).cell).not.toEqual(cells[0]);
});

test.for([
  [0.3, 'rsa'],
  [0.33, 'compaction'],
])('random at %d is %s for every candidate', async ([volumeFraction, method]) => {
  const particles = { count: 30, volumeFraction };
  const cells = await soundCells(10, particles);
  expect(cells.map(({ values }) => values.packingMethod)).toEqual(new Array(10).fill(method));
  expect((await soundCell({ ...particles, arrangement: method })).cell).toEqual(cells[0].cell);
});

test.for([
  { count: 1, volumeFraction: 0.3 },
  { count: 7, volumeFraction: 0.3, minGap: 0 },
  { count: 30, volumeFraction: 0.31 },
  { count: 256, volumeFraction: 0.25 },
  { count: 12, volumeFraction: 0.15, shape: 'drilled-sphere', coating: { thickness: 0.1 } },
])('the kernel screens just the cell that RSA makes: %j', async (particles) => {
  const { screen, generate } = await generatorOf(particles);
  for (let candidate = 0; candidate < 10; candidate++) {
    expect(screen(candidate).packingRatio).toBe(generate(candidate).values.packingRatio);
  }
});

test('the default sweeps bring dense spheres to the pressure of the hard-sphere fluid', async () => {
  // Half the mean gap is known from the contact value of Carnahan and Starling (Torquato 1995).
  const f = 0.45;
  const contact = (1 - f / 2) / (1 - f) ** 3;
  const a0 = (1 + f + f ** 2 - f ** 3) / (1 - f) ** 3;
  const a1 = (f * (3 * f ** 2 - 4 * f - 3)) / (2 * (1 - f) ** 3);
  const a2 = contact - a0 - a1;
  const shareBeyond = (x) =>
    Math.exp(-f * (8 * a0 * (x ** 3 - 1) + 12 * a1 * (x ** 2 - 1) + 24 * a2 * (x - 1)));
  const steps = Array.from({ length: 2000 }, (_, k) => shareBeyond(1 + (k + 0.5) / 4000));
  const expected = meanOf(steps) / 2;

  const cells = await soundCells(8, { count: 200, volumeFraction: f, minGap: 0 });
  const gaps = cells.flatMap(({ cell }) => nearestGaps(cell));
  const diameter = 2 * cells[0].cell.particles[0].radius;
  expect(Math.abs(meanOf(gaps) / diameter / expected - 1)).toBeLessThan(0.1);
});

test.for([
  ['rsa', 0.15],
  ['compaction', 0.3],
])('%s keeps surfaces from grazing faces and corners', async ([arrangement, volumeFraction]) => {
  const [size, boundaryGap] = [[2, 3, 2.5], 0.02];
  const shared = { count: 15, volumeFraction: volumeFraction / 2, arrangement, boundaryGap };
  const families = ['spheroid', 'cylinder'].map((shape) => ({ ...shared, shape }));
  const speck = partsOf({ shape: 'sphere', radius: 1e-12 });
  const distances = [];
  for (const { cell } of await soundCells(6, families, { cell: { size } })) {
    for (const particle of cell.particles) {
      const [part] = partsOf(particle);
      particle.center.forEach((at, axis) => {
        const extent = support(part, ...[0, 1, 2].map((k) => (k === axis ? 1 : 0)));
        distances.push(offBy(at - extent, size[axis]), offBy(at + extent, size[axis]));
      });
      const corner = particle.center.map((at, k) => size[k] * Math.round(at / size[k]) - at);
      // From inside, the widest slab is minus a depth that is at least the true one.
      distances.push(Math.abs(gapBetween([part], speck, corner, 1)));
    }
  }
  expect(Math.min(...distances)).toBeGreaterThanOrEqual(2 * boundaryGap - 1e-12);
  expect(Math.min(...distances)).toBeLessThan(2.2 * boundaryGap);
});

describe('populations', () => {
  const particlesOf = async (fields) =>
    (await soundCell({ count: 400, volumeFraction: 0.2, ...fields })).cell.particles;
  const radiiOf = async (sizeDistribution) =>
    (await particlesOf({ sizeDistribution })).map(({ radius }) => radius);

  test('lognormal radii have the given spread of their logarithm, less its cut tails', async () => {
    const logarithms = (await radiiOf({ lognormal: 0.3 })).map(Math.log);
    const mean = meanOf(logarithms);
    expect(deviationOf(logarithms)).toBeCloseTo(0.3 * 0.9866, 2);
    const withinOne = logarithms.filter((value) => Math.abs(value - mean) < 0.3).length;
    expect(withinOne / 400).toBeCloseTo(0.6827 / 0.9973, 2);
  });

  test('uniform radii fill their range, in proportion', async () => {
    const radii = await radiiOf({ uniform: { min: '2 µm', max: '6 µm' } });
    const unit = meanOf(radii) / 4;
    expect(kolmogorov(radii.map((radius) => (radius / unit - 2) / 4))).toBeLessThan(0.1);
  });

  test('a table gives each radius its share of the count', async () => {
    const table = Object.entries({ 1: 75, 2: 0, 3: 25 }).map(([radius, n]) => [Number(radius), n]);
    const radii = await radiiOf({ table });
    const least = Math.min(...radii);
    const countAt = (ratio) => radii.filter((r) => Math.abs(r / least - ratio) < 1e-9).length;
    expect([1, 2, 3].map(countAt)).toEqual([300, 0, 100]);
  });

  test('aspect ratios fill their range', async () => {
    const particles = await particlesOf({ shape: 'spheroid', aspectRatio: { min: 1, max: 3 } });
    expect(kolmogorov(particles.map(({ aspectRatio }) => (aspectRatio - 1) / 2))).toBeLessThan(0.1);
  });

  test('coatings keep the gap, and are reported apart from the fraction', async () => {
    const { values } = await soundCell([
      { count: 20, volumeFraction: 0.2, coating: { thickness: 0.2 }, minGap: 0.01 },
      { count: 5, volumeFraction: 0.05, shape: 'fibre' },
      { count: 10, volumeFraction: 0 },
    ]);
    expect(values.achievedFraction).toBeCloseTo(0.25, 12);
    expect(values.coatingFraction).toBeCloseTo(0.2 * (1.2 ** 3 - 1), 12);
  });

  test('a fraction of 0 gives an empty cell, with no NaN', async () => {
    const { cell, values } = await soundCell({ count: 30, volumeFraction: 0 });
    expect(cell.particles).toEqual([]);
    expect(values).toMatchObject({ achievedFraction: 0, packingRatio: 0, minGap: null });
  });
});

test.for([
  ['rsa', { profile: 'linear', volumeFraction: 0.12 }, 0, (x) => 0.24 * x],
  [
    'compaction',
    { profile: { polynomial: [0.1, 0.4] }, profileAxis: 'z' },
    2,
    (x) => 0.1 + 0.4 * x,
  ],
  ['compaction', { profile: 'linear', volumeFraction: 0.3, shape: 'fibre' }, 1, (x) => 0.6 * x],
])('a graded cell by %s follows %j', async ([arrangement, fields, axis, fractionAt]) => {
  const { cell } = await soundCell({ count: 1000, arrangement, ...fields });
  for (const from of [0.1, 0.3, 0.5, 0.7]) {
    const layer = cell.particles.filter(({ center }) => Math.abs(center[axis] - from - 0.1) < 0.1);
    const volume = layer.reduce((sum, particle) => sum + solidVolume(particle, 1), 0);
    expect(Math.abs(volume / 0.2 - fractionAt(from + 0.1))).toBeLessThan(0.012);
  }
});

test.for([
  ['square', undefined, 4, Math.PI / 4],
  ['square', 6, 4, Math.PI / 4],
  ['centred-square', undefined, 4, Math.PI / 4],
  ['hexagonal', undefined, 6, Math.PI / Math.sqrt(12)],
  ['hexagonal', 24, 6, Math.PI / Math.sqrt(12)],
])('a %s array of %s fibres has its gaps', async ([arrangement, count, neighbours, densest]) => {
  const family = { shape: 'fibre', arrangement, volumeFraction: 0.6, ...(count && { count }) };
  const { cell, values } = await soundCell(family);
  const [{ radius, center }] = cell.particles;
  const spacing = 2 * radius * Math.sqrt(densest / 0.6);
  const laps = [-1, 0, 1].flatMap((j) => [-1, 0, 1].map((k) => [j, k]));
  const distances = cell.particles.flatMap(({ center: [, y, z] }) =>
    laps.map(([j, k]) =>
      Math.hypot(y + j * cell.size[1] - center[1], z + k * cell.size[2] - center[2]),
    ),
  );
  expect(distances.filter((each) => Math.abs(each - spacing) < 1e-9)).toHaveLength(neighbours);
  expect(values.packingRatio).toBeCloseTo((densest - 0.6) / 0.4, 9);
});

// With one shear modulus throughout, the bulk modulus depends on the fraction alone (Hill 1963).
test.for(SHAPE_NAMES)('the voxel solver takes a cell of the shape %s', async (shape) => {
  const { row } = await homogenize({
    name: 'test',
    matrix: { K: 100, G: 50 },
    particles: { material: { K: 300, G: 50 }, shape, count: 2, volumeFraction: 0.15 },
    analysis: { type: 'elastic', resolution: 24 },
  });
  const stiffening = (4 * 50) / 3;
  const exact = 1 / (0.85 / (100 + stiffening) + 0.15 / (300 + stiffening)) - stiffening;
  expect(Math.abs((row.bulk - 100) / (exact - 100) - 1)).toBeLessThan(0.02);
});
