// A cluster of separate processes, for tests and benchmarks.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Objm } from '@nats-io/obj';
import { connect } from '@nats-io/transport-node';
import { Client, Connection } from '@temporalio/client';
import { natsPrefix } from '#engine/cluster/nats';
import { MAIN, startProgram, until, untilPrinted } from './programs.js';
import { startNats, startPostgres, startTemporal } from './servers.js';

export class TestCluster {
  folder = mkdtempSync(join(tmpdir(), 'rvesweep-cluster-'));
  /** The coordinator's store. Clients are given others. */
  store = join(this.folder, 'coordinator');
  roles = new Set();

  /** Starts the servers alone. */
  static async start({ postgres = false } = {}) {
    const cluster = new TestCluster();
    const { folder } = cluster;
    [cluster.temporal, cluster.nats] = await Promise.all([
      startTemporal(folder),
      startNats(folder),
    ]);
    cluster.env = {
      TEMPORAL_ADDRESS: `127.0.0.1:${cluster.temporal.port}`,
      NATS_URL: `nats://127.0.0.1:${cluster.nats.port}`,
    };
    if (postgres) {
      cluster.postgres = await startPostgres(folder);
      cluster.databaseUrl = cluster.postgres.createDatabase('catalogue');
    }
    return cluster;
  }

  startCoordinator({ args = [], env, store = this.store } = {}) {
    const database = this.databaseUrl && { DATABASE_URL: this.databaseUrl };
    return this.startRole(['coordinator', '--store', store, ...args], {
      env: { ...database, ...env },
    });
  }

  startWorker({ args = [], ...options } = {}) {
    return this.startRole(['worker', '--slots', '1', ...args], options);
  }

  /** Resolves once it polls. `role.kill(signal)` resolves once it has ended. */
  async startRole(args, { env, main = MAIN } = {}) {
    const role = startProgram(process.execPath, [main, ...args], {
      cwd: this.folder,
      env: { ...this.env, ...env },
    });
    role.kill = (signal = 'SIGKILL') => {
      role.child.kill(signal);
      this.roles.delete(role);
      return role.ended;
    };
    this.roles.add(role);
    await untilPrinted(role, /"msg":"ready"/);
    return role;
  }

  stopRoles() {
    return Promise.all([...this.roles].map((role) => role.kill()));
  }

  /** Lends Temporal's own client, which sees the workflows independently of ours. */
  async withTemporal(use) {
    const connection = await Connection.connect({ address: this.env.TEMPORAL_ADDRESS });
    try {
      return await use(new Client({ connection }));
    } finally {
      await connection.close();
    }
  }

  /** Lends the bucket of the NATS object store in which artefacts are kept. */
  async withBucket(use) {
    const nats = await connect({ servers: this.env.NATS_URL });
    try {
      return await use(await new Objm(nats).open(natsPrefix('default')));
    } finally {
      await nats.close();
    }
  }

  artefactNames() {
    return this.withBucket(async (bucket) => (await bucket.list()).map(({ name }) => name));
  }

  /** Every workflow run whose id starts with the campaign's, once all have closed. */
  executions(name) {
    const prefix = `rvesweep/${name}`;
    return this.withTemporal((client) =>
      until('Temporal lists the closed workflows', async () => {
        const found = [];
        for await (const execution of client.workflow.list()) {
          if (execution.workflowId === prefix || execution.workflowId.startsWith(`${prefix}/`)) {
            found.push(execution);
          }
        }
        const hasEnded = found.some(
          (run) => run.type === 'campaign' && run.status.name !== 'CONTINUED_AS_NEW',
        );
        return hasEnded && found.every(({ status }) => status.name !== 'RUNNING') && found;
      }),
    );
  }

  async stop() {
    await this.stopRoles();
    await Promise.all([this.temporal, this.nats, this.postgres].map((server) => server?.stop()));
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
