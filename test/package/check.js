// Installs the package in an empty folder, as a user would, and runs it there.
// By default from `npm pack`; with the argument `git`, from the last commit.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findServer } from '#engine/local-cluster/servers';
import { fetchServers } from '#test/support/fetch-servers';
import { ROOT } from '#test/support/outside';
import { startProgram, untilPrinted, writeInput } from '#test/support/programs';
import { freePort } from '#test/support/servers';

const TYPED_PROGRAM = `
import { homogenize, type Row } from 'rvesweep';
const { row }: { row: Row } = await homogenize('campaign.yaml', { point: 0 });
// @ts-expect-error A point is a number.
await homogenize('campaign.yaml', { point: String(row) });
`;

function npm(cwd, ...args) {
  return execFileSync('npm', args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });
}

function install(scratch, project) {
  mkdirSync(project);
  writeInput(project, 'package.json', { private: true, type: 'module' });
  if (process.argv[2] === 'git') {
    npm(project, 'install', `git+${pathToFileURL(ROOT)}`);
    return;
  }
  const packed = npm(ROOT, 'pack', '--pack-destination', scratch).trim().split('\n').at(-1);
  npm(project, 'install', '--ignore-scripts', '--prefer-offline', join(scratch, packed));
}

/** Runs a program in the project, and returns what it printed. */
async function succeed(program, args, options) {
  const { status, stdout, stderr } = await startProgram(program, args, options).ended;
  assert.equal(status, 0, `${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

async function checkQuickstart(command, options) {
  await succeed(command, ['init'], options);
  const run = JSON.parse(await succeed(command, ['run', 'campaign.yaml', '--json'], options));
  assert.deepEqual([run.computed, run.failed], [120, 0]);
  const report = readFileSync(join(options.cwd, 'rvesweep-data/campaign/report.html'), 'utf8');
  assert.match(report, /^<!doctype html>/i);
}

async function checkCluster(command, { cwd }) {
  fetchServers();
  const env = {
    RVESWEEP_TEMPORAL_BIN: findServer('temporal'),
    RVESWEEP_NATS_BIN: findServer('nats-server'),
    TEMPORAL_ADDRESS: `127.0.0.1:${await freePort()}`,
    NATS_URL: `nats://127.0.0.1:${await freePort()}`,
  };
  const cluster = startProgram(command, ['cluster', 'up'], { cwd, env });
  try {
    await untilPrinted(cluster, /^ready$/m);
    const args = ['run', 'campaign.yaml', '--cluster', '--set', 'samples=11', '--json'];
    const run = JSON.parse(await succeed(command, args, { cwd, env }));
    assert.deepEqual([run.computed, run.reused, run.failed], [12, 120, 0]);
  } finally {
    cluster.child.kill('SIGTERM');
    await cluster.ended;
  }
}

async function checkLibrary({ cwd }) {
  copyFileSync(join(cwd, 'node_modules/rvesweep/examples/library.js'), join(cwd, 'library.js'));
  assert.match(await succeed(process.execPath, ['library.js'], { cwd }), /Computed 8 samples/);
  writeInput(cwd, 'typed.ts', TYPED_PROGRAM);
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext'];
  await succeed(join(ROOT, 'node_modules/.bin/tsc'), [...flags, 'typed.ts'], { cwd });
}

const scratch = mkdtempSync(join(tmpdir(), 'rvesweep-package-'));
try {
  const cwd = join(scratch, 'project');
  install(scratch, cwd);
  for (const tool of ['assemblyscript', 'esbuild', 'prisma']) {
    assert.ok(!existsSync(join(cwd, 'node_modules', tool)), `the package pulls in ${tool}`);
  }
  const command = join(cwd, 'node_modules/.bin/rvesweep');
  await checkQuickstart(command, { cwd });
  await checkCluster(command, { cwd });
  await checkLibrary({ cwd });
  console.log('The installed package runs the quickstart, a cluster and the library.');
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
