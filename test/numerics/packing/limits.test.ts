import { expect, test } from 'vitest';
import { generatorOf, refusal, soundCell } from './support.js';

const SPHERES = { count: 30, volumeFraction: 0.3 };
const RODS = { shape: 'cylinder', aspectRatio: 10, orientation: 'aligned', count: 1, minGap: 0 };
const FIBRES = { shape: 'fibre', volumeFraction: 0.5 };

test.for([
  ['spheres', { count: 500, volumeFraction: 0.75 }, /densest packing.*0\.7404 without it/],
  ['fibres', { ...FIBRES, count: 50, volumeFraction: 0.91 }, /densest packing.*0\.9068 without/],
  [
    'drilled spheres',
    { shape: 'drilled-sphere', count: 30, volumeFraction: 0.5, minGap: 0 },
    /above a fraction of 0\.4547 \(bores count as filled\)/,
  ],
  [
    'coated spheres',
    { ...SPHERES, coating: { thickness: 1 }, minGap: 0 },
    /above a fraction of 0\.09256 \(coatings take room too\)/,
  ],
  [
    'a graded cell',
    { count: 300, volumeFraction: 0.4, profile: 'linear', minGap: 0 },
    /above a fraction of 0\.3702 \(the peak of the profile decides\)/,
  ],
  [
    'one sphere',
    { count: 1, volumeFraction: 0.53, minGap: 0 },
    /its own periodic image above a fraction of 0\.5235; raise count/,
  ],
  [
    'one rod',
    { ...RODS, volumeFraction: 0.01 },
    /own periodic image above a fraction of 0\.007853/,
  ],
  ['bcc', { arrangement: 'bcc', volumeFraction: 0.69 }, /bcc lattice above a fraction of 0\.6801/],
  ['a square array', { ...FIBRES, arrangement: 'square', volumeFraction: 0.79 }, /of 0\.7853/],
  ['a gap', { ...SPHERES, minGap: 0.5 }, /particles\.minGap = 0\.5: .* at any size/],
])('too much of %s is refused, with the limit', async ([, particles, message]) => {
  expect(await refusal(particles)).toMatch(message);
});

test('the limit that a refusal names can be asked for', async () => {
  const message = await refusal({ ...RODS, volumeFraction: 0.2, minGap: 0.01 });
  const volumeFraction = Number(/above a fraction of ([\d.]+)/.exec(message)[1]);
  const { values } = await soundCell({ ...RODS, volumeFraction, minGap: 0.01 });
  expect(values.minGap).toBeCloseTo(0.01, 3);
});

test('a sphere must fit the shortest edge of the box', async () => {
  const message = await refusal({ count: 4, volumeFraction: 0.2 }, { cell: { size: [4, 4, 1] } });
  expect(message).toMatch(/own periodic image.*0\.1308 without it/);
});

test.for(
  [
    [{ volumeFraction: 0.3 }, /particles\.count.*missing/],
    [{ ...SPHERES, count: 0 }, /needs at least one particle/],
    [{ ...SPHERES, arrangement: 'fcc' }, /30 particles make no fcc lattice.*4 or 32 would/],
    [{ ...FIBRES, arrangement: 'fcc' }, /square, hexagonal or centred-square/],
    [{ ...SPHERES, arrangement: 'hexagonal' }, /sc, bcc or fcc/],
    [{ ...SPHERES, shape: 'crossed-spheroids', aspectRatio: 0.5 }, /aspect ratio above 1/],
    [{ ...SPHERES, shape: 'drilled-sphere', boreRatio: 0.8 }, /stay below 0\.7071/],
    [{ ...SPHERES, orientation: { tensor: [0.7, 0.2, 0.2] } }, /must add up to 1/],
    [{ ...SPHERES, count: 2, orientation: { tensor: [0.7, 0.2, 0.1] } }, /at least 3 particles/],
    [{ ...SPHERES, profile: { polynomial: [0.3, -0.4] } }, /must not fall below 0/],
    [{ ...FIBRES, count: 9, profile: 'linear', profileAxis: 'x' }, /grade them along y or z/],
    [[SPHERES, { count: 5, volumeFraction: 0.8 }], /add up to 1\.1/],
    [[0.01, 0.02].map((minGap) => ({ ...SPHERES, minGap })), /holds for the whole cell/],
  ].map((row) => [JSON.stringify(row[0]), ...row]),
)('%s is refused', async ([, particles, message]) => {
  expect(await refusal(particles)).toMatch(message);
});

test.for([
  [{ packingRatio: { target: 0.001, tolerance: 1e-4 } }, /ratio is at least 0\.002409/],
  [{ minGap: { max: 0.0001 } }, /keeps every gap above 0\.0005/],
  [{ minGap: { min: 0.2 }, method: 'steer' }, /filter\.minGap\.min.*densest packing/],
  [{ orientationTensor: { target: [0.7, 0.2, 0.1] } }, /has the tensor 0\.3333/],
])('the filter %j, which no cell can pass, is refused', async ([filter, message]) => {
  expect(await refusal(SPHERES, { filter })).toMatch(message);
});

test('a filter on a lattice is refused with the ratio of its one cell', async () => {
  const filter = { packingRatio: { target: 0.1 } };
  const message = await refusal({ arrangement: 'sc', volumeFraction: 0.3 }, { filter });
  expect(message).toContain('a packing ratio of 0.3194');
});

test.for([
  ['rsa', 0.5, [0.33, 0.45], /RSA placed \d+ of 30 particles/],
  ['compaction', 0.72, [0.58, 0.68], /the particles jammed/],
])('%s ends short of %d, and says where', async ([arrangement, volumeFraction, range, cause]) => {
  const { generate } = await generatorOf({ count: 30, volumeFraction, arrangement });
  const { cell, values, reason } = generate(0);
  expect(cell).toBeUndefined();
  expect(values.achievedFraction).toBeGreaterThan(range[0]);
  expect(values.achievedFraction).toBeLessThan(range[1]);
  expect(reason).toMatch(cause);
  expect(reason).toContain(`only ${Number(values.achievedFraction.toPrecision(4))}`);
});
