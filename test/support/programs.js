// Runs the built command as a user would. The benchmarks use it too, so it is plain JavaScript.

import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT } from './outside.js';

export const MAIN = join(ROOT, 'dist/src/cli/main.js');

const SETTINGS = /^(RVESWEEP_|TEMPORAL_|NATS_|DATABASE_URL$)/;

/** The environment less our settings, so that a test never reaches a real store or cluster. */
export function cleanEnvironment() {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !SETTINGS.test(name)));
}

/** Writes text or bytes as they are and anything else as JSON. Returns the path. */
export function writeInput(folder, name, content) {
  const path = join(folder, name);
  const isRaw = typeof content === 'string' || content instanceof Uint8Array;
  writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 1));
  return path;
}

/** Starts a program. `output` grows while it runs, and `ended` gives it with the exit status. */
export function startProgram(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, { ...options, env: { ...cleanEnvironment(), ...env } });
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

export function startRvesweep(args, { main = MAIN, ...options } = {}) {
  return startProgram(process.execPath, [main, ...args], options);
}

/** Resolves to `{ status, stdout, stderr }`. Throws if a signal ends it, with its last words. */
export async function rvesweep(args, options) {
  const ending = await startRvesweep(args, options).ended;
  if (ending.signal) {
    throw new Error(`rvesweep ${args.join(' ')} was ended by ${ending.signal}:\n${ending.stderr}`);
  }
  return ending;
}

/** Runs with `--json` and returns the value. Throws unless the exit status is `options.status`. */
export async function rvesweepJson(args, options = {}) {
  const { status, stdout, stderr } = await rvesweep([...args, '--json'], options);
  if (status !== (options.status ?? 0)) {
    throw new Error(`rvesweep ${args.join(' ')} exited with ${status}:\n${stderr}`);
  }
  return JSON.parse(stdout);
}

/** Polls until `check` gives something truthy, and returns that. The limit only guards against hangs. */
export async function until(what, check, limitMs = 180_000) {
  const deadline = Date.now() + limitMs;
  for (;;) {
    const value = await check();
    if (value) {
      return value;
    }
    if (Date.now() > deadline) {
      throw new Error(`Gave up waiting until ${what}.`);
    }
    await sleep(100);
  }
}

/** Waits until a started program has printed something that matches, and returns the match. */
export function untilPrinted({ child, output }, pattern) {
  return until(`a program prints ${pattern}`, () => {
    const match = pattern.exec(output.stdout + output.stderr);
    if (!match && child.exitCode !== null && child.stderr.destroyed) {
      throw new Error(`It exited before printing ${pattern}:\n${output.stdout}${output.stderr}`);
    }
    return match;
  });
}
