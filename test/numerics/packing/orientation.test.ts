import { expect, test } from 'vitest';
import { generatorOf, kolmogorov, meanOf, soundCell } from './support.js';
import { tensorError, turned } from './validator.js';

const ONCE_IN_A_THOUSAND = 1.95;

const shareOfTurn = (y, x) => Math.atan2(y, x) / (2 * Math.PI) + 0.5;

async function particlesOf(particles, cells) {
  const { generate } = await generatorOf(particles);
  return Array.from({ length: cells }, (_, k) => generate(k).cell.particles).flat();
}

test.for([
  ['spheroid', 'rsa'],
  ['spheroid', 'compaction'],
  ['drilled-sphere', 'rsa'],
  ['crossed-spheroids', 'compaction'],
])('rotations of a %s after %s are uniform', async ([shape, arrangement]) => {
  const family = { shape, arrangement, count: 50, volumeFraction: 0.15, monteCarloSweeps: 20 };
  const particles = await particlesOf(family, 60);
  // On a uniform sphere every coordinate is uniform (Archimedes), and so is every longitude.
  for (const ownAxis of [
    [1, 0, 0],
    [0, 1, 0],
  ]) {
    const axes = particles.map((particle) => turned(particle, ownAxis));
    for (const k of [0, 1, 2]) {
      expect(kolmogorov(axes.map((u) => (u[k] + 1) / 2))).toBeLessThan(ONCE_IN_A_THOUSAND);
    }
    expect(kolmogorov(axes.map((u) => shareOfTurn(u[1], u[0])))).toBeLessThan(ONCE_IN_A_THOUSAND);
  }
  const angles = particles.map(({ rotation }) => 2 * Math.acos(Math.abs(rotation[0])));
  const shares = angles.map((angle) => (angle - Math.sin(angle)) / Math.PI);
  expect(kolmogorov(shares)).toBeLessThan(ONCE_IN_A_THOUSAND);
});

test('the test of uniformity fails a uniform polar angle', () => {
  const heights = Array.from({ length: 3000 }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / 3000));
  expect(kolmogorov(heights.map((height) => (height + 1) / 2))).toBeGreaterThan(5);
});

test.for(['rsa', 'compaction'])('planar axes after %s are uniform in x-y', async (arrangement) => {
  const family = { shape: 'spheroid', orientation: 'planar', count: 50, volumeFraction: 0.15 };
  const particles = await particlesOf({ ...family, arrangement, monteCarloSweeps: 20 }, 40);
  const axes = particles.map((particle) => turned(particle, [1, 0, 0]));
  expect(Math.max(...axes.map((u) => Math.abs(u[2])))).toBeLessThan(1e-12);
  expect(kolmogorov(axes.map((u) => shareOfTurn(u[1], u[0])))).toBeLessThan(ONCE_IN_A_THOUSAND);
});

test.for([[[0.7, 0.2, 0.1]], [[0.05, 0.05, 0.9]], [[0, 1, 0]], [[0.5, 0, 0.5]], [[0.98, 0.02, 0]]])(
  'every cell has the tensor %j',
  async ([tensor]) => {
    for (const volumeFraction of [0.05, 0.35]) {
      const family = { shape: 'spheroid', aspectRatio: 3, count: 20, volumeFraction };
      const { cell, values } = await soundCell({ ...family, orientation: { tensor } });
      expect(tensorError(cell, tensor)).toBeLessThan(0.005);
      expect(values.orientation22).toBeCloseTo(tensor[1], 2);
    }
  },
);

test('axes that are fitted to a tensor are spread, and not heaped on a few directions', async () => {
  const orientation = { tensor: [0.5, 0.5, 0] };
  const family = { shape: 'cylinder', count: 200, volumeFraction: 0.02, orientation };
  const axes = (await particlesOf(family, 10)).map((particle) => turned(particle, [1, 0, 0]));
  expect(kolmogorov(axes.map((u) => shareOfTurn(u[1], u[0])))).toBeLessThan(ONCE_IN_A_THOUSAND);
  expect(meanOf(axes.map((u) => u[0] ** 4))).toBeCloseTo(3 / 8, 1);
});
