// Seeded recipes for the mesher's benchmarks and tests.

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
 * Case `index` takes the shapes in turn. Particles are few and may all but touch; some are coated
 * or unequal, some boxes are no cubes, and some meshes are straight, coarse or refined.
 */
export function randomCase(index, random) {
  const sometimes = (chance, fields) => (random.uniform() < chance ? fields : {});
  const form = FORMS[index % FORMS.length](random);
  const family = {
    ...form,
    count: 1 + random.below(5),
    volumeFraction: random.between(0.1, form.shape === 'fibre' ? 0.5 : 0.25),
    orientation: form.shape === 'fibre' || random.uniform() < 0.2 ? 'aligned' : 'random',
    ...sometimes(0.2, { coatingRatio: random.between(0.04, 0.2) }),
    ...sometimes(0.25, { sizeDistribution: { lognormal: 0.4 } }),
  };
  const unit = 10 ** random.between(-9, 6);
  const stretch = random.uniform() < 0.3 ? 1 : 0;
  const size = [0, 1, 2].map(() => unit * (1 + stretch * random.uniform()));
  const options = {
    ...sometimes(0.1, { order: 1 }),
    ...sometimes(0.3, { surfaceError: random.between(0.025, 0.1) }),
    ...sometimes(0.1, { gapRefinement: 2 }),
    ...sometimes(0.05, { interfaceRefinement: 1.5 }),
  };
  return { recipe: { size, families: [family], arrangement: 'random', minGap: 0.0005 }, options };
}

/** Table 1 of Schneider et al. (2016): spheroids of aspect ratio 5, a tenth of a radius apart. */
export function table1Recipe(count) {
  const radius = Math.cbrt(0.2 / count / ((4 * Math.PI * 5) / 3));
  const family = { shape: 'spheroid', aspectRatio: 5, count, volumeFraction: 0.2 };
  return {
    size: [1, 1, 1],
    families: [{ ...family, orientation: 'random' }],
    arrangement: 'random',
    minGap: radius / 10,
  };
}
