// A fingerprint is a case's keys and numbers as the code gave them when its version was set. It
// shows that they have not moved, not that they are right: the other tests do that.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { estimate, generateCell, homogenize, loadCampaign } from 'rvesweep';
import { cellsKey, seriesKey } from '#sample/keys';
import { isScreened, screeningKey } from '#sample/screening/blocks';
import { writeInput } from '#test/support/programs';
import { CELLS_VERSION, NUMERICS_VERSION } from '#version';
import { CELLS, MODELS, SCAN, SOLVES } from './cases.js';

/** Room for the last bits of `Math.pow` and its kin, which differ between releases of Node. */
const TOLERANCE = 1e-9;

export const KINDS = [
  { name: 'cells', cases: CELLS, constant: 'CELLS_VERSION', version: CELLS_VERSION, of: ofCell },
  ...[
    { name: 'solves', cases: SOLVES, of: ofSolve },
    { name: 'models', cases: MODELS, of: ofModel },
  ].map((kind) => ({ ...kind, constant: 'NUMERICS_VERSION', version: NUMERICS_VERSION })),
];

export function fileOf(kind) {
  return new URL(`${kind.name}.json`, import.meta.url);
}

/** `{ version, fingerprints }`, with the fingerprints by the names of their cases. */
export function readStored(kind) {
  return JSON.parse(readFileSync(fileOf(kind), 'utf8'));
}

export async function fingerprintOf(kind, name) {
  const folder = mkdtempSync(join(tmpdir(), 'rvesweep-test-'));
  try {
    writeInput(folder, SCAN.file, SCAN.labels);
    const campaign = await loadCampaign(writeInput(folder, 'case.json', kind.cases[name]));
    const { seconds: _, ...values } = await kind.of(campaign);
    return values;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function ofCell(campaign) {
  const [point] = campaign.points;
  const { row } = await homogenize(campaign, { sample: 1 });
  const { size, particles } = await generateCell(campaign, { sample: 1 });
  const key = isScreened(point) ? screeningKey(point) : cellsKey(point);
  return { key, ...row, ...flatten('size', size), ...flatten('last', particles.at(-1)) };
}

async function ofSolve(campaign) {
  const { row, curve, layers } = await homogenize(campaign);
  return {
    key: seriesKey(campaign.points[0]),
    ...row,
    ...flatten('curve', curve?.at(-1) ?? {}),
    ...flatten('layers', layers?.at(-1) ?? {}),
  };
}

async function ofModel(campaign) {
  const [row] = await estimate(campaign, { packingRatio: 0.2 });
  return Object.fromEntries(Object.entries(row).filter(([name]) => !name.endsWith('Deviation')));
}

function flatten(path, value) {
  if (value === null || typeof value !== 'object') {
    return { [path]: value };
  }
  const parts = Object.entries(value).map(([key, part]) => flatten(`${path}.${key}`, part));
  return Object.assign({}, ...parts);
}

/** A line for each value that differs. A component is judged against its tensor's largest. */
export function differences(stored, found) {
  const tensorOf = (name) => name.replace(/\d+/g, '');
  const names = [...new Set([...Object.keys(stored), ...Object.keys(found)])];
  const isSame = (name) => {
    if (typeof stored[name] !== 'number' || typeof found[name] !== 'number') {
      return stored[name] === found[name];
    }
    const components = names.filter((other) => tensorOf(other) === tensorOf(name));
    const scale = Math.max(...components.map((other) => Math.abs(stored[other] ?? 0)));
    return Math.abs(found[name] - stored[name]) <= TOLERANCE * scale;
  };
  return names
    .filter((name) => !isSame(name))
    .map((name) => `${name} was ${stored[name]} and is ${found[name]}`);
}
