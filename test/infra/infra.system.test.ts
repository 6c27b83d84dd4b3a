// What can be checked of the deployment files without Docker, Kubernetes or Slurm.

import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { createProgram } from '#cli/program';
import { smallCampaign } from '#test/support/campaigns';
import {
  MAIN,
  rvesweepJson,
  scratchFolder,
  startProgram,
  untilPrinted,
  writeInput,
} from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';
import { ROOT } from '#test/support/outside';

const read = (file) => readFileSync(join(ROOT, 'infra', file), 'utf8');

/** The options as the command line parses them, with nothing started. */
function optionsOf(args) {
  const program = createProgram();
  const command = program.commands.find((known) => known.name() === args[0]).action(() => {});
  program.parse(args, { from: 'user' });
  return command.opts();
}

test('Compose publishes on loopback alone, and only the coordinator knows the database', () => {
  const { services } = parse(read('compose.yaml'), { merge: true });
  const ports = Object.values(services).flatMap((service) => service.ports ?? []);
  expect(ports).toEqual(['127.0.0.1:7233:7233', '127.0.0.1:4222:4222']);
  for (const [name, { command, environment, stop_grace_period }] of Object.entries(services).slice(
    -2,
  )) {
    expect(optionsOf(command).drainSeconds).toBeLessThan(Number.parseInt(stop_grace_period, 10));
    expect('DATABASE_URL' in environment).toBe(name === 'coordinator');
  }
});

test('the Kubernetes deployments select their pods, probe the right port and drain in time', () => {
  const manifests = readdirSync(join(ROOT, 'infra/kubernetes')).map((file) =>
    parse(read(`kubernetes/${file}`)),
  );
  const deployments = manifests.filter(({ kind }) => kind === 'Deployment');
  expect(deployments).toHaveLength(2);
  for (const {
    spec: { selector, template },
  } of deployments) {
    const [{ args, livenessProbe }] = template.spec.containers;
    expect(template.metadata.labels).toEqual(selector.matchLabels);
    expect(optionsOf(args)).toMatchObject({
      metricsPort: livenessProbe.httpGet.port,
      metricsHost: '0.0.0.0',
    });
    expect(optionsOf(args).drainSeconds).toBeLessThan(template.spec.terminationGracePeriodSeconds);
  }
});

test('the files that the image gets are enough to run a campaign', async () => {
  const image = scratchFolder();
  for (const [, path] of read('Dockerfile').matchAll(/^COPY --from=build \/source\/(\S+)/gm)) {
    const place = path === 'node_modules' ? symlinkSync : cpSync;
    place(join(ROOT, path), join(image, path), place === cpSync ? { recursive: true } : 'dir');
  }
  const [, entry] = /^ENTRYPOINT \["node", "\/opt\/rvesweep\/(.*)"\]/m.exec(read('Dockerfile'));
  const run = [entry, 'run', writeInput(image, 'c.json', smallCampaign())];
  const { status, stderr } = await startProgram(process.execPath, run, { cwd: image }).ended;
  expect(status, stderr).toBe(0);
});

test('the Slurm script starts a worker that the time limit drains', async () => {
  const cluster = await TestCluster.start();
  onTestFinished(() => cluster.stop());
  await cluster.startCoordinator();
  const slurm = { SLURM_CPUS_PER_TASK: '2', SLURM_MEM_PER_NODE: '2048', RVESWEEP: MAIN };
  const job = startProgram('bash', [join(ROOT, 'infra/slurm/workers.sbatch')], {
    env: { ...cluster.env, ...slurm },
  });
  onTestFinished(() => void job.child.kill('SIGKILL'));
  await untilPrinted(job, /"slots":2,"msg":"ready"/);
  const cwd = scratchFolder();
  const run = ['run', writeInput(cwd, 'c.json', smallCampaign()), '--cluster'];
  expect(await rvesweepJson(run, { cwd, env: cluster.env })).toMatchObject({ computed: 10 });
  job.child.kill('SIGTERM');
  expect(await job.ended).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"msg":"stopped"'),
  });
});
