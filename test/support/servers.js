// Real Temporal, NATS and PostgreSQL servers on free loopback ports.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync, realpathSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { findServer, natsArguments, temporalArguments } from '#engine/local-cluster/servers';
import { fetchServers } from './fetch-servers.js';
import { findOnPath, missingTool } from './outside.js';
import { startProgram, until, untilPrinted } from './programs.js';

const HOST = '127.0.0.1';

/** Below the range from which the system picks, so that no client takes it during a restart. */
export async function freePort() {
  for (;;) {
    const port = 12_000 + Math.floor(Math.random() * 18_000);
    const probe = createServer();
    try {
      await once(probe.listen(port, HOST), 'listening');
      await once(probe.close(), 'close');
      return port;
    } catch {}
  }
}

function isListening(port) {
  const socket = connect(port, HOST);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** A server that can be killed and started again on the same port and data. */
class Server {
  constructor(port, launch, readyPattern, stopSignal = 'SIGKILL') {
    Object.assign(this, { port, launch, readyPattern, stopSignal });
  }

  async start() {
    // After a kill, what is left of the old server may need a moment to let go.
    await until('the server starts', async () => {
      this.running = this.launch();
      const isUp = await untilPrinted(this.running, this.readyPattern).catch((error) => {
        this.refusals = (this.refusals ?? 0) + 1;
        if (this.refusals > 50) {
          throw error;
        }
      });
      return isUp;
    });
    await until('the server listens', () => isListening(this.port));
    return this;
  }

  async kill(signal = 'SIGKILL') {
    this.running.child.kill(signal);
    await this.running.ended;
  }

  stop() {
    return this.kill(this.stopSignal);
  }
}

export async function startTemporal(folder) {
  fetchServers();
  const port = await freePort();
  const args = temporalArguments({ host: HOST, port }, folder);
  return new Server(port, () => startProgram(findServer('temporal'), args), /Server: /).start();
}

export async function startNats(folder, extraArguments = []) {
  fetchServers();
  const port = await freePort();
  const args = [...natsArguments({ host: HOST, port }, folder), ...extraArguments];
  return new Server(
    port,
    () => startProgram(findServer('nats-server'), args),
    /Server is ready/,
  ).start();
}

/** The folder of PostgreSQL's programs, or undefined: use with `skipIf`. */
export function postgresPrograms() {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian) : [];
  const candidates = [findOnPath('initdb'), ...versions.map((v) => join(debian, v, 'bin/initdb'))];
  const initdb = candidates.find((path) => path && existsSync(path));
  return initdb
    ? dirname(realpathSync(initdb))
    : missingTool('PostgreSQL', 'apt-get install postgresql');
}

/** `server.createDatabase(name)` gives a DATABASE_URL. */
export async function startPostgres(folder) {
  const programs = postgresPrograms();
  const data = join(folder, 'postgres');
  mkdirSync(data, { mode: 0o700 });
  const user = { cwd: data };
  // PostgreSQL refuses to run as root.
  if (process.getuid?.() === 0) {
    const id = (flag) => Number(execFileSync('id', [flag, 'postgres']));
    Object.assign(user, { uid: id('-u'), gid: id('-g') });
    chmodSync(folder, 0o755);
    chownSync(data, user.uid, user.gid);
  }
  execFileSync(
    join(programs, 'initdb'),
    ['-D', data, '-A', 'trust', '-U', 'tester', '-E', 'UTF8', '--no-sync'],
    { ...user, stdio: 'pipe' },
  );
  const port = await freePort();
  const args = ['-D', data, '-p', String(port), '-h', HOST, '-k', '', '-c', 'lc_messages=C'];
  const launch = () => startProgram(join(programs, 'postgres'), args, user);
  const server = await new Server(port, launch, /ready to accept connections/, 'SIGINT').start();
  server.createDatabase = (name) => {
    execFileSync(join(programs, 'createdb'), [
      '-h',
      HOST,
      '-p',
      String(port),
      '-U',
      'tester',
      name,
    ]);
    return `postgresql://tester:hunter2@${HOST}:${port}/${name}`;
  };
  return server;
}
