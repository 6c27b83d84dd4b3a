import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { listExamples } from '#operations/examples';
import { scratchFolder, writeInput } from '#test/support/cli';
import { hasPython, python, ROOT } from '#test/support/outside';
import { BASE, TWO_FAMILIES } from './support.js';

const VALIDATE = `
import json, sys
from jsonschema import Draft7Validator
schema, documents = (json.load(open(path, encoding='utf-8')) for path in sys.argv[1:])
Draft7Validator.check_schema(schema)
validator = Draft7Validator(schema)
print(json.dumps([[error.json_path for error in validator.iter_errors(d)] for d in documents]))
`;

/** For each text, the paths at which Python's validator finds fault with it. */
function faultsOf(texts) {
  const parsed = texts.map((text) => parse(text, { merge: true }));
  const documents = writeInput(scratchFolder(), 'documents.json', parsed);
  const faults = JSON.parse(python(VALIDATE, join(ROOT, 'dist/campaign.schema.json'), documents));
  return texts.map((text, index) => ({ text, faults: faults[index] }));
}

describe.skipIf(!hasPython())('the published JSON Schema', () => {
  test('passes every example, and each form of a field', async () => {
    const examples = (await listExamples()).map(({ name }) =>
      readFileSync(join(ROOT, 'examples', `${name}.yaml`), 'utf8'),
    );
    const forms = [
      'analysis: none',
      'analysis: { accuracy: 1% }',
      'image: scan.npy',
      'points: design.csv',
      'points: [{ matrix.E: 3 GPa, particles.shape: spheroid }]',
      'samples: { max: 50, precision: 1% }',
      'sweep: { matrix.E: { from: 1 GPa, to: 9 GPa } }\ndesign: { latinHypercube: 9 }',
      'sweep: { particles.1.count: [5], particles.material: [void, { E: 1, nu: 0 }] }',
    ];
    const results = faultsOf([...examples, ...forms.map((form) => TWO_FAMILIES + form)]);
    expect(examples.length).toBeGreaterThan(0);
    expect(results.filter(({ faults }) => faults.length > 0)).toEqual([]);
  });

  test('finds mistakes where they are', () => {
    const mistakes = [
      [BASE.replace('Fraction: 0.2', 'Fraction: 30'), '$.particles'],
      [BASE.replace('sphere', 'cube'), '$.particles'],
      [BASE.replace('nu: 0.3', 'nu: 0.5'), '$.matrix.nu'],
      [BASE.replace('75 GPa', 'steel'), '$.matrix.E'],
      [`${BASE}sampels: 3`, '$'],
      [`${BASE}models: [mori]`, '$.models[0]'],
      [`${BASE}analysis: { type: none, solver: fem }`, '$.analysis'],
      [`${BASE}analysis: { solver: magic }`, '$.analysis'],
      [`${BASE}sweep: { matrix.young: [1] }`, '$.sweep'],
      [`${BASE}sweep: { seed: { from: 1, until: 3 } }`, '$.sweep.seed'],
    ];
    const expected = mistakes.map(([text, path]) => ({ text, faults: [path] }));
    expect(faultsOf(mistakes.map(([text]) => text))).toEqual(expected);
  });
});
