// Campaigns run through the command line, for the benchmarks of the engines.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startRvesweep, writeInput } from '#test/support/programs';

/** Cells of five spheres, measured and not solved, so that the engine is all that costs. */
export function cheapCampaign(name, changes) {
  const particles = { shape: 'sphere', count: 5, volumeFraction: 0.1, arrangement: 'rsa' };
  return { name, particles, analysis: { type: 'none' }, ...changes };
}

/** The most memory that a live process has held, in MB. Linux only. */
export function peakMegabytes({ pid }) {
  try {
    return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** The CPU seconds that a live process has used. Linux only. */
export function cpuSeconds({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  const [user, system] = fields.slice(11, 13).map(Number);
  return (user + system) / 100;
}

/** Runs a campaign (an object or a file) in a fresh store. `seconds` includes the start. */
export async function timedRun(campaign, args = [], env = {}) {
  const store = mkdtempSync(join(tmpdir(), 'rvesweep-bench-'));
  const file = typeof campaign === 'string' ? campaign : writeInput(store, 'c.json', campaign);
  const started = performance.now();
  const { child, ended } = startRvesweep(['run', file, '--store', store, '--json', ...args], {
    env,
  });
  let megabytes = 0;
  const timer = setInterval(() => {
    megabytes = Math.max(megabytes, peakMegabytes(child));
  }, 200);
  const { status, stdout, stderr } = await ended;
  const seconds = (performance.now() - started) / 1000;
  clearInterval(timer);
  rmSync(store, { recursive: true });
  if (status !== 0 && status !== 3) {
    throw new Error(stderr);
  }
  return { ...JSON.parse(stdout), seconds, megabytes };
}
