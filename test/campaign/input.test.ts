import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '#errors';
import { BASE, load, refusal } from './support.js';

describe('the clean result comes from', () => {
  test.each([
    [
      'UTF-16 with Windows line ends',
      Buffer.from(`\ufeff${BASE.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
    ['tabs', BASE.replaceAll('\n  ', '\n\t').replaceAll(': ', ':\t')],
    ['tabs beside spaces', BASE.replace('  count', '\tcount')],
    ['no-break spaces', BASE.replaceAll(' ', '\u00a0')],
    ['no space after colons', BASE.replaceAll(': ', ':')],
    ['decimal commas', BASE.replaceAll('0.', '0,').replace('75 GPa', '75,0 GPa')],
    ['capitals', BASE.toUpperCase()],
    ['small letters', BASE.toLowerCase()],
    ['snake case and per cent', BASE.replace('volumeFraction: 0.2', 'volume_fraction: 20 %')],
    ['a Markdown fence', `\`\`\`yaml\n${BASE}\`\`\`\n`],
    ['curled quotes', BASE.replace('sphere', '“sphere”')],
    ['document markers and empty fields', `---\n${BASE}filter:\nsweep:\n---\n`],
    [
      'an alias',
      BASE.replace('matrix: {', 'matrix: &m {').replace('material: {', 'material: { <<: *m,'),
    ],
    [
      'JSON',
      JSON.stringify(
        {
          matrix: { E: '75 GPa', nu: 0.3 },
          particles: [
            {
              material: { E: '4e11 Pa', nu: 0.2 },
              shape: 'sphere',
              count: 30,
              volumeFraction: 0.2,
            },
          ],
        },
        null,
        '\t',
      ),
    ],
  ])('%s', async (_, text) => {
    expect((await load(text)).points).toEqual((await load(BASE)).points);
  });
});

describe('an error names the line, the field, the value and what is accepted', () => {
  test.each([
    [
      'Fraction: 0.2',
      'Fraction: 30',
      /^study.yaml:7: particles.volumeFraction = 30: expected a share.*write 30% or 0.3$/,
    ],
    [
      'volumeFraction',
      'volumeFracton',
      /^study.yaml:7: particles.volumeFracton: unknown field \(did you mean volumeFraction\?\); particles takes material, /,
    ],
    ['  volumeFraction', 'volumeFraction', /:7: .*did you mean particles.volumeFraction\?/],
    [
      'sphere',
      'shpere',
      /:5: particles.shape = shpere: expected one of sphere, .*did you mean sphere\?/,
    ],
    ['75 GPa', '75 GPs', /:2: matrix.E = 75 GPs: expected a stress.*"GPs" is none of Pa, kPa/],
    ['75 GPa', '75,000 MPa', /:2: matrix.E = 75,000 MPa: .*write 75000 or 75.000/],
    ['nu: 0.3', 'nu: 0.5', /:2: matrix.nu = 0.5: expected a number above -1 and below 0.5/],
    ['nu: 0.3', 'nu: .nan', /:2: matrix.nu = .nan: expected a number/],
    [', nu: 0.2', '', /:4: particles.material.nu: missing; give E and nu, or K and G/],
    ['nu: 0.2', 'nu: 0.2, G: 1 GPa', /:4: particles.material.G = 1 GPa: does not go with E/],
    [
      'E: 400 GPa, nu: 0.2',
      'EL: 1 GPa, ET: 1 GPa, GLT: 1 GPa, nuTT: 0.5, nuLT: 0.5',
      /nuLT = 0.5: expected within ±0.5000/,
    ],
    [
      '{ E: 400 GPa, nu: 0.2 }',
      'viod',
      /:4: particles.material = viod: expected void, or a mapping of E, .*did you mean void/,
    ],
    ['{ E: 75 GPa, nu: 0.3 }', 'void', /:2: matrix = void: expected a mapping/],
    ['count: 30', 'count: 2.5', /:6: particles.count = 2.5: expected a whole number/],
    ['count: 30', 'count: 1.000', /:6: .*write 1000 or 1$/],
    [
      'count: 30',
      'count: 30\n  Count: 20',
      /:7: particles.count is given twice, first at study.yaml:6/,
    ],
    ['count: 30', 'count: 30\n  count: 20', /:7: count is given twice, first at study.yaml:6/],
    ['  count', '   count', /:[56]: not valid YAML/],
    ['name: study', 'name: ../up', /:1: name = ..\/up: the name becomes a folder/],
  ])('%s as %s', async (clean, typed, message) => {
    expect(await refusal(BASE.replace(clean, typed))).toMatch(message);
  });

  test.each([
    [
      'sweep:\n  volumeFraction:\n    - 0.1\n    - 20',
      /:11: particles.volumeFraction = 20: .*\n {2}at point 1: /,
    ],
    ['sweep: { volumeFraction: [0,1, 0,2] }', /:8: \[0,1, 0,2\] is ambiguous: .*decimal comma/],
    ['sweep: { volumeFraction: [0,1; 0,2] }', /:8: .*decimal comma/],
    ['sweep: { volumeFraction: [0,1,0,2] }', /:8: .*decimal comma/],
    ['sweep: { volumeFraction: [0,05] }', /:8: .*decimal comma/],
    [
      'sweep:\n  count: [9]\n  shape: [{ shape: sphere, count: 8 }]',
      /:10: particles.count is set twice/,
    ],
    ['analysis: { type: elastc }', /:8: analysis.type = elastc: .*did you mean elastic/],
    [
      'analysis: { type: none, solver: fem }',
      /:8: analysis.solver = fem: the none analysis has no such/,
    ],
    ['models: [voigt, mori-tanka]', /:8: models.1 = mori-tanka: .*did you mean mori-tanaka/],
    ['samples: 0', /:8: samples = 0: expected a whole number from 1/],
    [
      'samples: { min: 9, max: 5, precision: 1% }',
      /samples.max = 5: expected at least samples.min/,
    ],
    ['samples: { min: 5, max: 9 }', /samples.precision: missing/],
    ['samples: { precision: 1%, of: sheer }', /samples.of = sheer: .*did you mean shear/],
    ['cell: { size: [2 mm, 1, 1] }', /:8: cell.size = .*a unit with every edge/],
    ['cell: { size: [1, 1] }', /:8: cell.size.*expected a/],
    ['confidence: 95', /write 95% or 0.95/],
    ['---\nname: other', /:8: a second document/],
  ])('%s', async (addition, message) => {
    expect(await refusal(BASE + addition)).toMatch(message);
  });

  test('whatever is done to the file', async () => {
    const text = `${BASE}analysis: { accuracy: 1% }\nsamples: { precision: 1% }\ncell: { size: [1, 1, 1] }
sweep: { shape: [{ shape: spheroid, aspectRatio: 2 }], matrix.nu: { from: 0, to: 0.2, count: 2 } }`;
    const pieces = text.split(/(?<=[\s,:[\]{}])/);
    const slips = [
      '',
      '[]',
      '{}',
      '[[1]] ',
      'null ',
      '-1 ',
      'x ',
      '*a ',
      '&a ',
      '? ',
      '- ',
      '"',
      '\t',
      'true ',
    ];
    const edit = fc.tuple(fc.nat(pieces.length - 1), fc.constantFrom(...slips));
    const property = fc.asyncProperty(
      fc.array(edit, { minLength: 1, maxLength: 2 }),
      async (edits) => {
        const edited = edits.reduce((all, [index, slip]) => all.with(index, slip), pieces);
        await load(edited.join('')).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).toMatch(/study\.yaml:\d+: /);
          expect(error.message).not.toMatch(/Invalid|undefined|unworded|\[object/);
        });
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 400 });
  });
});

describe('limits', () => {
  const doubling = Array.from(
    { length: 12 },
    (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`,
  );
  const range = '{ from: 1, to: 1000, step: 1 }';

  test.each([
    ['size', `${BASE}#${'x'.repeat(2e6)}`, /limit of 2 MB/],
    ['nesting', `points: ${'['.repeat(1e5)}`, /limit of 20 levels/],
    ['aliases that multiply', `a0: &a0 1\n${doubling.join('\n')}`, /limit of 2,000,000 values/],
    ['an alias inside its anchor', 'matrix: &a { cte: *a }', /needs a complete &a/],
    [
      'points',
      `${BASE}sweep: { seed: ${range}, samples: ${range} }`,
      /1,000,000 points, more than/,
    ],
    ['an empty file', '# nothing\n', /empty/],
  ])('%s', async (_, text, message) => {
    expect(await refusal(text)).toMatch(message);
  });
});
