// Seeded cells for the mesher's benchmarks and tests.

import { Random } from '#numerics/math/random';
import { createGenerator } from '#numerics/packing/generator';

const FORMS = [
  () => ({ shape: 'sphere' }),
  (random) => ({ shape: 'spheroid', aspectRatio: random.between(1, 5) }),
  (random) => ({ shape: 'spheroid', aspectRatio: random.between(0.3, 1) }),
  (random) => ({ shape: 'drilled-sphere', boreRatio: random.between(0.2, 0.5) }),
  (random) => ({ shape: 'crossed-spheroids', aspectRatio: random.between(1.3, 3) }),
  (random) => ({
    shape: 'drilled-spheroid',
    boreRatio: random.between(0.125, 0.35),
    boreAxis: random.below(2) === 0 ? 'axial' : 'transverse',
  }),
  (random) => ({ shape: 'cylinder', aspectRatio: random.between(0.4, 3) }),
  () => ({ shape: 'fibre' }),
];

/**
 * Seeds take the shapes in turn. Particles are few and may all but touch; some are coated, unequal
 * or of two shapes, some boxes are no cubes, and some meshes are straight, coarse or refined.
 */
export function randomCase(seed) {
  const random = new Random(seed);
  for (;;) {
    const { cell } = createGenerator(randomRecipe(seed, random), undefined, seed).generate(0);
    if (cell !== undefined) {
      return { cell, options: randomOptions(random) };
    }
  }
}

function sometimes(random, chance, fields) {
  return random.uniform() < chance ? fields : {};
}

function randomRecipe(seed, random) {
  const form = FORMS[seed % FORMS.length](random);
  const isFibre = form.shape === 'fibre';
  const family = {
    ...form,
    count: 1 + random.below(4),
    volumeFraction: random.between(0.1, isFibre ? 0.5 : 0.25),
    orientation: isFibre || random.uniform() < 0.2 ? 'aligned' : 'random',
    ...sometimes(random, 0.15, { coatingRatio: random.between(0.04, 0.2) }),
    ...sometimes(random, 0.25, { sizeDistribution: { lognormal: 0.4 } }),
  };
  const families = [family];
  if (!isFibre && random.uniform() < 0.1) {
    const other = FORMS[random.below(FORMS.length - 1)](random);
    const volumeFraction = random.between(0.002, 0.05);
    families.push({ ...other, count: 1, volumeFraction, orientation: 'random' });
  }
  const unit = 10 ** random.between(-9, 6);
  const stretch = random.uniform() < 0.3 ? 1 : 0;
  const size = [0, 1, 2].map(() => unit * (1 + stretch * random.uniform()));
  return { size, families, arrangement: 'random', minGap: 0.0005 };
}

function randomOptions(random) {
  const sizings = [
    {},
    {},
    { surfaceError: random.between(0.025, 0.1) },
    { elements: 1000 + random.below(9000) },
  ];
  return {
    ...sizings[random.below(sizings.length)],
    ...sometimes(random, 0.1, { order: 1 }),
    ...sometimes(random, 0.1, { gapRefinement: 2 }),
    ...sometimes(random, 0.05, { interfaceRefinement: 1.5 }),
  };
}

/** Table 1 of Schneider et al. (2016): spheroids of aspect ratio 5, a tenth of a radius apart. */
export function table1Cell(count, seed = 1) {
  const radius = Math.cbrt(0.2 / count / ((4 * Math.PI * 5) / 3));
  const family = { shape: 'spheroid', aspectRatio: 5, count, volumeFraction: 0.2 };
  const recipe = {
    size: [1, 1, 1],
    families: [{ ...family, orientation: 'random' }],
    arrangement: 'random',
    minGap: radius / 10,
  };
  return createGenerator(recipe, undefined, seed).generate(0).cell;
}
