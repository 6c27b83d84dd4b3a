import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { smallCampaign } from '#test/support/campaigns';
import {
  rvesweep,
  rvesweepJson,
  scratchFolder,
  startRvesweep,
  untilPrinted,
  writeInput,
} from '#test/support/cli';
import { fetchServers } from '#test/support/fetch-servers';
import { freePort } from '#test/support/servers';

async function freeAddresses() {
  const ports = [await freePort(), await freePort()];
  return {
    ports,
    env: { TEMPORAL_ADDRESS: `localhost:${ports[0]}`, NATS_URL: `nats://localhost:${ports[1]}` },
  };
}

/** The addresses that listen on a port, as Linux lists them. */
function listeners(port) {
  const hex = port.toString(16).toUpperCase().padStart(4, '0');
  const sockets = ['tcp', 'tcp6'].map((file) => readFileSync(`/proc/net/${file}`, 'utf8')).join('');
  return [...sockets.matchAll(new RegExp(`(\\w+):${hex} \\w+:0000 0A`, 'g'))].map(
    ([, address]) => address,
  );
}

test('`cluster up` takes work, on loopback, and leaves nothing running', async () => {
  fetchServers();
  const cwd = scratchFolder();
  const { ports, env } = await freeAddresses();
  const options = { cwd, env: { ...env, TEMPORAL_NAMESPACE: 'laboratory' } };
  const up = startRvesweep(['cluster', 'up', '--workers', '1'], options);
  onTestFinished(async () => {
    up.child.kill('SIGTERM');
    await up.ended;
  });
  await untilPrinted(up, /^ready$/m);
  const file = writeInput(cwd, 'c.json', smallCampaign());
  expect(await rvesweepJson(['run', file, '--cluster'], options)).toMatchObject({ computed: 10 });
  const second = await rvesweep(['cluster', 'up'], options);
  expect([second.status, second.stderr]).toEqual([
    1,
    expect.stringContaining('If a cluster is up there, use it'),
  ]);

  const isLinux = process.platform === 'linux';
  expect(isLinux ? ports.flatMap(listeners) : []).toEqual(isLinux ? ['0100007F', '0100007F'] : []);
  up.child.kill('SIGINT');
  // The roles hold its output open, so this also waits for them.
  expect((await up.ended).status).toBe(0);
  expect(isLinux ? ports.flatMap(listeners) : []).toEqual([]);
  expect(await rvesweepJson(['run', file], { cwd })).toMatchObject({ reused: 10 });
});

test('a missing server is named with its install command', async () => {
  const env = { ...(await freeAddresses()).env, RVESWEEP_TEMPORAL_BIN: '/nowhere/temporal' };
  const { status, stderr } = await rvesweep(['cluster', 'up'], { cwd: scratchFolder(), env });
  expect([status, stderr]).toEqual([1, expect.stringContaining('temporal.download/cli.sh')]);
});
