// Small campaigns for the tests of the engines, and ways to look at what they wrote.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import { rvesweep, until } from './cli.js';

const MATERIALS = { matrix: { E: '75 GPa', nu: 0.3 } };

/** Two points whose samples take a few milliseconds each. */
export function smallCampaign(changes = {}) {
  return {
    name: 'small',
    seed: 7,
    ...MATERIALS,
    particles: {
      material: { E: '400 GPa', nu: 0.2 },
      shape: 'sphere',
      count: 6,
      volumeFraction: 0.2,
      arrangement: 'rsa',
    },
    analysis: { type: 'elastic', resolution: 12 },
    samples: 5,
    sweep: { 'particles.volumeFraction': [0.1, 0.2] },
    ...changes,
  };
}

/** Far too long to end by itself during a test. */
export function endlessCampaign(changes = {}) {
  return smallCampaign({
    name: 'endless',
    analysis: { resolution: 24 },
    samples: 100_000,
    ...changes,
  });
}

export function readTable(store, name, table = 'samples') {
  const rows = tableFromIPC(readFileSync(join(store, name, `${table}.arrow`))).toArray();
  const plain = ([key, value]) => [key, typeof value === 'bigint' ? Number(value) : value];
  return rows.map((row) => Object.fromEntries(Object.entries(row.toJSON()).map(plain)));
}

/** All that two runs of a campaign must agree on: everything but the timings. */
export function numbersOf(store, name) {
  const others = readdirSync(join(store, name)).filter((file) => !/^(samples|report)\./.test(file));
  return {
    samples: readTable(store, name).map(({ seconds: _, ...row }) => row),
    ...Object.fromEntries(
      others.map((file) => [file, readFileSync(join(store, name, file), 'base64')]),
    ),
  };
}

/** Polls `status` from another process until it satisfies `check`, and returns it. */
export function untilStatus(name, check, { store, ...options }) {
  return until(`the status of ${name} is ${check}`, async () => {
    const { status, stdout } = await rvesweep(
      ['status', name, '--store', store, '--json'],
      options,
    );
    return status === 0 && check(JSON.parse(stdout)) && JSON.parse(stdout);
  });
}
