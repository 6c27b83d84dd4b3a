// Runs the built command as a user would.

import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT } from './outside.js';

export const MAIN = join(ROOT, 'dist/src/cli/main.js');

const SETTINGS = /^(RVESWEEP_|TEMPORAL_|NATS_|DATABASE_URL$)/;

/** The environment less our settings, so that a test never reaches a real store or cluster. */
export function cleanEnvironment() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !SETTINGS.test(name)));
}

/** An empty folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'rvesweep-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Writes text or bytes as they are and anything else as JSON. Returns the path. */
export function writeInput(folder, name, content) {
  const path = join(folder, name);
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 1));
  return path;
}

/** Starts a program. `output` grows while it runs, and `ended` gives it with the exit status. */
export function startProgram(program, args, { cwd, env } = {}) {
  const child = spawn(program, args, { cwd, env: { ...cleanEnvironment(), ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      output[stream] += text;
    });
  }
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, output, ended };
}

export function startRvesweep(args, options) {
  return startProgram(process.execPath, [MAIN, ...args], options);
}

/** Resolves to `{ status, stdout, stderr }`. */
export function rvesweep(args, options) {
  return startRvesweep(args, options).ended;
}

/** Runs with `--json` and returns the value. Throws unless the exit status is `options.status`. */
export async function rvesweepJson(args, options = {}) {
  const { status, stdout, stderr } = await rvesweep([...args, '--json'], options);
  if (status !== (options.status ?? 0)) {
    throw new Error(`rvesweep ${args.join(' ')} exited with ${status}:\n${stderr}`);
  }
  return JSON.parse(stdout);
}
