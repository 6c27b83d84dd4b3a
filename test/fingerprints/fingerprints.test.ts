import { describe, expect, test } from 'vitest';
import { ANALYSES } from '#analyses/registry';
import { campaignJsonSchema } from '#campaign/json-schema';
import { SHAPE_NAMES } from '#numerics/geometry/shapes/index';
import { MODEL_NAMES } from '#summary/models/list';
import { CELLS, MODELS, SOLVES } from './cases.js';
import { differences, fingerprintOf, KINDS, readStored } from './fingerprints.js';

describe.each(KINDS)('the fingerprints of $name', (kind) => {
  const { version, fingerprints } = readStored(kind);

  test.each(Object.keys(kind.cases))('%s', async (name) => {
    expect(version, 'run "npm run fingerprints"').toBe(kind.version);
    expect(fingerprints[name], 'run "npm run fingerprints"').toBeDefined();
    const changed = differences(fingerprints[name], await fingerprintOf(kind, name));
    expect(changed, `if that is meant, raise ${kind.constant}`).toEqual([]);
  });
});

test('a change in the eighth digit, a lost column and a new one are all seen', () => {
  const stored = { c11: 2, c14: 1e-17, shear: 0.5, status: 'ok' };
  expect(differences(stored, { ...stored, c14: -3e-17 })).toEqual([]);
  expect(differences(stored, { c11: 2, c14: 0, shear: 0.50000001, bulk: 1 })).toEqual([
    'shear was 0.5 and is 0.50000001',
    'status was ok and is undefined',
    'bulk was undefined and is 1',
  ]);
});

describe('there is a fingerprint', () => {
  /** Every value that the campaign's JSON Schema lists for a field of this name. */
  function choicesOf(field) {
    const choices = [];
    JSON.stringify(campaignJsonSchema(), (key, value) => {
      choices.push(...((key === field && value.enum) || []));
      return value;
    });
    expect(choices.length).toBeGreaterThan(1);
    return choices;
  }
  const lacking = (wanted, found) => wanted.filter((name) => !found.includes(name));
  const families = Object.values(CELLS).map(({ particles }) => particles);
  const analyses = Object.values(SOLVES).map(({ analysis }) => analysis);

  test('for every arrangement and shape', () => {
    const arrangements = families.map(({ arrangement = 'random' }) => arrangement);
    const shapes = families.map(({ shape = 'sphere' }) => shape);
    expect(lacking(choicesOf('arrangement'), arrangements)).toEqual([]);
    expect(lacking(SHAPE_NAMES, shapes)).toEqual([]);
  });

  test('for every analysis and solver', () => {
    const types = ANALYSES.map(({ type }) => type);
    const solvers = analyses.map(({ solver = 'voxel' }) => solver);
    expect(lacking(types, ['none', ...analyses.map(({ type }) => type)])).toEqual([]);
    expect(lacking(choicesOf('solver'), solvers)).toEqual([]);
  });

  test('for every model', () => {
    const models = Object.values(MODELS).flatMap(({ models }) => models);
    expect(lacking(MODEL_NAMES, models)).toEqual([]);
  });

  test('of a real result in every case', () => {
    const rows = KINDS.flatMap((kind) => Object.entries(readStored(kind).fingerprints));
    const isEmpty = (row) =>
      Object.entries(row).some(([column, value]) => /reason$/i.test(column) && value !== null);
    expect(rows.filter(([, row]) => isEmpty(row)).map(([name]) => name)).toEqual([]);
  });
});
