import { mkdirSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder, startProgram, writeInput } from '#test/support/cli';
import { ROOT } from '#test/support/outside';

const COPYING_BUILD = `
import { cpSync } from 'node:fs';
import { buildStep } from '${pathToFileURL(join(ROOT, 'scripts/build-step.js'))}';
await buildStep('copy', { inputs: ['src'], outputs: ['dist/src'] }, () => {
  cpSync('src', 'dist/src', { recursive: true });
  console.log('built');
});`;

test('a step runs after any change to its files, whatever their times, and leaves no old output', async () => {
  const cwd = scratchFolder();
  const program = writeInput(cwd, 'build.mjs', COPYING_BUILD);
  const builds = async () =>
    (await startProgram(process.execPath, [program], { cwd }).ended).stdout === 'built\n';
  mkdirSync(join(cwd, 'src'));
  writeInput(cwd, 'src/a', '1');
  expect([await builds(), await builds()]).toEqual([true, false]);

  utimesSync(writeInput(cwd, 'src/a', '2'), 0, 0);
  expect(await builds()).toBe(true);
  renameSync(join(cwd, 'src/a'), join(cwd, 'src/b'));
  expect(await builds()).toBe(true);
  expect(readdirSync(join(cwd, 'dist/src'))).toEqual(['b']);
  rmSync(join(cwd, 'dist/src'), { recursive: true });
  expect([await builds(), await builds()]).toEqual([true, false]);
});
