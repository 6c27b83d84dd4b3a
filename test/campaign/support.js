import { expect } from 'vitest';
import { loadCampaign } from '#campaign/load';
import { InputError } from '#errors';
import { scratchFolder, writeInput } from '#test/support/cli';

/** Seven lines, so what a test appends starts on line 8. */
export const BASE = `name: study
matrix: { E: 75 GPa, nu: 0.3 }
particles:
  material: { E: 400 GPa, nu: 0.2 }
  shape: sphere
  count: 30
  volumeFraction: 0.2
`;

export const TWO_FAMILIES = `matrix: { E: 75 GPa, nu: 0.3 }
particles:
  - { material: { E: 400 GPa, nu: 0.2 }, shape: sphere, count: 20, volumeFraction: 0.1 }
  - { material: void, shape: sphere, count: 10, volumeFraction: 0.05 }
`;

/** Loads the text as study.yaml, with the `files` beside it. */
export function load(text, { files = {}, ...options } = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    writeInput(folder, name, content);
  }
  return loadCampaign(writeInput(folder, 'study.yaml', text), options);
}

/** The message that the text is refused with, less the folder. */
export async function refusal(text, options) {
  const error = await load(text, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replace(/[^\s(]*rvesweep-test-[^/\\]+[/\\]/g, '');
}

export async function sweptRows(text, options) {
  return (await load(text, options)).points.map(({ swept }) => swept);
}

/** The values of the first swept column. */
export async function axisValues(axis, options) {
  const rows = await sweptRows(`${BASE}sweep:\n  ${axis}\n`, options);
  return rows.map((row) => Object.values(row)[0]);
}
