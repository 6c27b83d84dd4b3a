import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { axisValues, BASE, load, refusal, sweptRows, TWO_FAMILIES } from './support.js';

describe('axes', () => {
  test('multiply, the last fastest, and a mapping sets siblings', async () => {
    const { points, sweptColumns } = await load(`${BASE}sweep:
  particles.shape: [sphere, { shape: spheroid, aspectRatio: 2 }]
  matrix.E: [50 GPa, 60000 MPa]`);
    expect(points.map(({ swept }) => Object.values(swept))).toEqual([
      ['sphere', null, 50e9],
      ['sphere', null, 60e9],
      ['spheroid', 2, 50e9],
      ['spheroid', 2, 60e9],
    ]);
    expect(sweptColumns.map(({ name, type, unit }) => [name, type, unit])).toEqual([
      ['shape', 'string', ''],
      ['aspectRatio', 'float', '1'],
      ['matrixE', 'float', 'Pa'],
    ]);
    expect(points[3].index).toBe(3);
    expect(points[3].recipe.families[0]).toMatchObject({ shape: 'spheroid', aspectRatio: 2 });
    expect(points[3].phases.matrix.elasticity).toEqual({ E: 60e9, nu: 0.3 });
  });

  test('a material is replaced whole, before any swept property of it', async () => {
    const { points } = await load(`${BASE}sweep:
  particles.material.cte: [5 ppm/K]
  particles.material: [{ K: 100 GPa, G: 60 GPa }]`);
    const material = { elasticity: { E: 150e9, nu: 0.25 }, cte: 5e-6 };
    expect(points[0].phases.families[0].material).toEqual(material);
  });

  test('a material beside void has a label and its numbers', async () => {
    expect(await sweptRows(`${BASE}sweep: { material: [VOID, { E: 9 GPa, nu: 0.1 }] }`)).toEqual([
      { material: 'void', materialE: null, materialNu: null },
      { material: '{E: 9 GPa, nu: 0.1}', materialE: 9e9, materialNu: 0.1 },
    ]);
  });

  test('a mapping for a section keeps its other fields', async () => {
    const { points } = await load(
      `${BASE}sweep: { particles: [{ count: 12, volume_fraction: 10% }] }`,
    );
    expect(points[0].swept).toEqual({ count: 12, volumeFraction: 0.1 });
    expect(points[0].phases.families[0].material.elasticity.E).toBe(400e9);
  });

  test('families are named by index, or all together', async () => {
    const { points } = await load(`${TWO_FAMILIES}sweep:
  particles[1].volumeFraction: [0.02]
  particles.count: [15]`);
    expect(points[0].swept).toEqual({ family1VolumeFraction: 0.02, count: 15 });
    expect(points[0].recipe.families).toMatchObject([
      { volumeFraction: 0.1, count: 15 },
      { volumeFraction: 0.02, count: 15 },
    ]);
    const sweeping = (path) => refusal(`${TWO_FAMILIES}sweep: { ${path}: [0.1] }`);
    expect(await sweeping('particles.volumeFraction')).toMatch(/particles\.0\.volumeFraction/);
    expect(await sweeping('particles.2.volumeFraction')).toMatch(/particles has 2 entries/);
  });

  test('nested, shortened and indexed paths name the same field', async () => {
    for (const axis of ['particles: { count: [20] }', 'Count: [20]', 'particles.0.count: 20']) {
      expect(await sweptRows(`${BASE}sweep: { ${axis} }`)).toEqual([{ count: 20 }]);
    }
  });

  test("a column never takes the name of one of the table's own", async () => {
    const [row] = await sweptRows(`${BASE}sweep:
  { particles.minGap: [0.001], confidence: [90%], analysis.resolution: [16], samples: [2] }`);
    expect(row).toEqual({
      sweptMinGap: 0.001,
      sweptConfidence: 0.9,
      analysisResolution: 16,
      samples: 2,
    });
  });

  test('a swept type or resolution displaces the fields that do not go with it', async () => {
    const { points } = await load(`${BASE}analysis: { accuracy: 1% }
points: [{ analysis.type: none }, { analysis.resolution: 16 }]`);
    expect(points[0].analysis).toEqual({ type: 'none' });
    expect(points[1].analysis.resolution).toBe(16);
    expect(points[1].analysis.accuracy).toBeUndefined();
  });

  test('a repeated value draws a warning', async () => {
    const { warnings } = await load(`${BASE}sweep: { volumeFraction: [0.1, 10%] }`);
    expect(warnings).toEqual([expect.stringMatching(/points 0 and 1 have the same values/)]);
  });
});

describe('ranges', () => {
  test.each([
    ['volumeFraction: { from: 0.05, to: 0.3, step: 0.05 }', [0.05, 0.1, 0.15, 0.2, 0.25, 0.3]],
    ['volumeFraction: { from: 5%, to: 30%, count: 6 }', [0.05, 0.1, 0.15, 0.2, 0.25, 0.3]],
    ['volumeFraction: { from: 0.3, to: 0.05, step: 0.1 }', [0.3, 0.2, 0.1]],
    ['matrix.nu: { from: -0.3, to: 0.1, step: 0.1 }', [-0.3, -0.2, -0.1, 0, 0.1]],
    ['matrix.E: { from: 1 GPa, to: 1 TPa, count: 4, scale: log }', [1e9, 1e10, 1e11, 1e12]],
    ['count: { from: 10, to: 100, count: 3, scale: log }', [10, 32, 100]],
    ['seed: { from: 1, to: 3, step: 1 }', [1, 2, 3]],
  ])('%s', async (axis, values) => {
    expect(await axisValues(axis)).toEqual(values);
  });

  test('give the doubles that typing each value would', async () => {
    const integers = [fc.integer({ min: -9000, max: 0 }), fc.integer({ min: 1, max: 333 })];
    const property = fc.asyncProperty(...integers, async (from, step) => {
      const typed = Array.from({ length: 15 }, (_, index) => Number(`${from + index * step}e-4`));
      const ends = `from: ${typed[0]}, to: ${typed[14]}`;
      expect(await axisValues(`matrix.nu: { ${ends}, step: ${step}e-4 }`)).toEqual(typed);
      expect(await axisValues(`matrix.nu: { ${ends}, count: 15 }`)).toEqual(typed);
    });
    await fc.assert(property, { seed: 2, numRuns: 60 });
  });

  test.each([
    ['volumeFraction: { from: 0.1, to: 0.3 }', /step or a count/],
    ['volumeFraction: { from: 0.1, to: 0.3, step: 0 }', /step = 0: this step does not lead/],
    ['volumeFraction: { from: 5%, to: 30%, step: 5 }', /step = 5: this step does not lead/],
    ['volumeFraction: { from: 5, to: 30, step: 5 }', /from = 5: .*write 5% or 0.05/],
    ['volumeFraction: { from: 0.1, to: 0.3, stpe: 0.1 }', /did you mean step/],
    ['volumeFraction: { from: 0, to: 0.3, count: 3, scale: log }', /not 0/],
    ['volumeFraction: { from: 0, to: 0.3, step: 1e-12 }', /more than the limit of 200,000/],
    ['matrix.E: { from: 1 GPa, to: 5 GPa, step: 1 }', /a unit with each/],
    ['shape: { from: 1, to: 2, step: 1 }', /takes a number/],
    ['count: []', /expected a list/],
    ['count: 10,20', /in brackets/],
    ['name: [a, b]', /cannot be swept/],
  ])('refuses %s', async (axis, message) => {
    const text = await refusal(`${BASE}sweep:\n  ${axis}`);
    expect(text).toMatch(/^study.yaml:9: /);
    expect(text).toMatch(message);
  });
});

describe('a Latin hypercube', () => {
  const design = `${BASE}design: { latinHypercube: 40 }
sweep:
  particles.volumeFraction: { from: 0.1, to: 0.3 }
  matrix.E: { from: 1 GPa, to: 100 GPa, scale: log }
  particles.count: { from: 11, to: 30 }
`;
  const sorted = (values) => values.toSorted((a, b) => a - b);

  test('has one point in each part of every range', async () => {
    const rows = await sweptRows(design);
    const partsOf = (position) => rows.map((row) => Math.floor(40 * position(row)));
    const byFraction = partsOf((row) => (row.volumeFraction - 0.1) / 0.2);
    const byModulus = partsOf((row) => Math.log10(row.matrixE / 1e9) / 2);
    const everyPart = [...Array(40).keys()];
    expect(sorted(byFraction)).toEqual(everyPart);
    expect(sorted(byModulus)).toEqual(everyPart);
    expect(byFraction).not.toEqual(byModulus);
    expect(sorted(rows.map(({ count }) => count))).toEqual(everyPart.map((i) => 11 + (i >> 1)));
  });

  test('follows the seed, and is repeated for each value of a list', async () => {
    const rows = await sweptRows(design);
    expect(await sweptRows(`${design}seed: 2`)).not.toEqual(rows);
    const withList = await sweptRows(`${design}  matrix.nu: [0.2, 0.3]`);
    expect(withList).toEqual(
      rows.flatMap((row) => [0.2, 0.3].map((matrixNu) => ({ ...row, matrixNu }))),
    );
  });
});

describe('listed points', () => {
  const expected = [
    { volumeFraction: 0.1, matrixE: 1.25e9 },
    { volumeFraction: 0.2, matrixE: 75e9 },
    { volumeFraction: 0.15, matrixE: 60e9 },
  ];
  const withCsv = (content) => [`${BASE}points: p.csv`, { files: { 'p.csv': content } }];

  test("leave a field that they do not name at the file's value", async () => {
    const points = `points:
  - { particles.volumeFraction: 0.1, matrix.E: 1.25 GPa }
  - { particles.volumeFraction: 0.2 }
  - { particles.volumeFraction: 15%, matrix.E: 60 GPa }`;
    expect(await sweptRows(BASE + points)).toEqual(expected);
  });

  test.each([
    'particles.volumeFraction,matrix.E\n0.1,1.25 GPa\n0.2,\n0.15,60GPa\n',
    'Design 2;\r\nVolume fraction (%);Matrix.E [GPa]\r\n10;1,250\r\n;\r\n20;\r\n15;60,0\r\n',
    Buffer.from('\ufeffvolume_fraction\tmatrix.E\n10%\t1250 MPa\n20%\t\n15%\t60 GPa', 'utf16le'),
  ])('come from a CSV file (%#)', async (content) => {
    expect(await sweptRows(...withCsv(content))).toEqual(expected);
  });

  test('keep a file name that starts like a number', async () => {
    const files = { 'p.csv': 'image\n01.npy\n', '01.npy': 'scan' };
    expect(await sweptRows(`${BASE}points: p.csv`, { files })).toEqual([{ imageFile: '01.npy' }]);
  });

  test.each([
    ['count,volumeFraction\n10,0.1\n\n10,30\n', /^p.csv:4: particles.volumeFraction = 30: /],
    ['count,particles.volumeFracton\n10,0.1\n', /^p.csv:1: .*did you mean volumeFraction/],
    ['count,particles.count\n10,10\n', /^p.csv:1: particles.count is set twice/],
    ['count\n', /no points/],
    ['matrix.E [MPa]\n75,000\n', /^p.csv:2: .*thousands or decimals/],
  ])('are refused at their line (%#)', async (content, message) => {
    expect(await refusal(...withCsv(content))).toMatch(message);
  });
});

describe('--set', () => {
  const swept = `${BASE}sweep:
  particles.shape: [sphere, { shape: spheroid, aspectRatio: 2 }]
  particles.volumeFraction: { from: 0.1, to: 0.3, step: 0.1 }`;
  const fractions = async (...set) => {
    const { points } = await load(swept, { set: ['shape=sphere', ...set] });
    return points.map(({ recipe }) => recipe.families[0].volumeFraction);
  };

  test('overrides and adds fields, and shows in the document', async () => {
    const set = ['matrix.E=70GPa', 'Samples=3', 'analysis={type:none}', 'models=voigt,reuss'];
    const { points, document } = await load(BASE, { set });
    expect(points[0]).toMatchObject({ samples: { min: 3, max: 3 }, models: ['voigt', 'reuss'] });
    expect(document).toMatchObject({ matrix: { E: '70GPa', nu: 0.3 }, analysis: { type: 'none' } });
  });

  test('changes, fixes or removes an axis', async () => {
    expect(await fractions('particles.volumeFraction=0.25')).toEqual([0.25]);
    expect(await fractions('particles.volumeFraction=[0.05,0.15]')).toEqual([0.05, 0.15]);
    expect(await fractions('sweep.particles.volumeFraction=[0.05]')).toEqual([0.05]);
    expect(await fractions('sweep.particles.volumeFraction.step=0.2')).toEqual([0.1, 0.3]);
    expect(await fractions('sweep.particles.volumeFraction=null')).toEqual([0.2]);
    expect(await fractions('sweep={}')).toEqual([0.2]);
    expect(await fractions('volumeFraction=0.25', 'sweep.volumeFraction=[0.15]')).toEqual([0.15]);
  });

  test('wins over a mapping in an axis', async () => {
    const set = ['sweep.shape=[{shape:spheroid,aspectRatio:2}]', 'particles.aspectRatio=1.5'];
    const { points } = await load(BASE, { set });
    expect(points[0].swept.aspectRatio).toBe(1.5);
    expect(points[0].recipe.families[0].aspectRatio).toBe(1.5);
  });

  test.each([
    [
      'matrix.nu=0.7',
      /^--set matrix.nu=0.7: matrix.nu = 0.7: expected a number above -1 and below 0.5/,
    ],
    ['matirx.nu=0.2', /did you mean matrix/],
    ['samples', /expected path=value/],
    ['count=[1,2]', /under sweep/],
    ['__proto__.x=1', /unknown field/],
  ])('refuses %s', async (setting, message) => {
    expect(await refusal(BASE, { set: [setting] })).toMatch(message);
  });
});
