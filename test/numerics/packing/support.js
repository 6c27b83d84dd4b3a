import { expect } from 'vitest';
import { loadCampaign } from '#campaign/load';
import { InputError } from '#errors';
import { createGenerator } from '#numerics/packing/generator';
import { readReference } from '#test/support/reference';
import { faultsOf } from './validator.js';

export function referenceCases(kind) {
  return readReference('packing').cases.filter((each) => each.kind === kind);
}

/** The generator and the recipe of a campaign with these `particles` and other fields. */
export async function generatorOf(particles, fields = {}) {
  const campaign = await loadCampaign(
    { name: 'test', particles, ...fields },
    { needs: 'geometry' },
  );
  const { recipe, filter, seed } = campaign.points[0];
  return { ...createGenerator(recipe, filter, seed), recipe };
}

/** The first candidates, each with its `cell` and `values`, once the validator has passed them. */
export async function soundCells(count, particles, fields = {}) {
  const { generate, recipe } = await generatorOf(particles, fields);
  return Array.from({ length: count }, (_, candidate) => {
    const generated = generate(candidate);
    expect(generated.reason).toBeUndefined();
    expect(faultsOf(generated.cell, recipe)).toEqual([]);
    return generated;
  });
}

export async function soundCell(particles, fields = {}) {
  return (await soundCells(1, particles, fields))[0];
}

/** The message that the campaign is refused with. */
export async function refusal(particles, fields = {}) {
  const error = await generatorOf(particles, fields).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export function meanOf(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function deviationOf(values) {
  const mean = meanOf(values);
  return Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)));
}

/** Kolmogorov's statistic against the uniform law on [0, 1]. One sample in 1,000 exceeds 1.95. */
export function kolmogorov(shares) {
  const count = shares.length;
  const distance = shares
    .toSorted((a, b) => a - b)
    .reduce((most, share, k) => Math.max(most, share - k / count, (k + 1) / count - share), 0);
  return distance * Math.sqrt(count);
}
