// Gets Temporal and NATS for the tests, without root, if they are not on the PATH.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CACHED_SERVERS } from '#engine/local-cluster/servers';
import { CACHE, findOnPath } from './outside.js';

// Each source unpacks into an empty folder, and returns the program's path.

function fromCondaForge(specification) {
  return (folder, name) => {
    const prefix = join(folder, 'conda');
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    const create = ['create', '--yes', '--always-copy', '--prefix', prefix];
    execFileSync('micromamba', [...create, ...channel, specification], { stdio: 'pipe' });
    return join(prefix, 'bin', name);
  };
}

function fromDebian(folder, name) {
  const options = { cwd: folder, stdio: 'pipe' };
  execFileSync('apt-get', ['download', name], options);
  execFileSync('dpkg-deb', ['--extract', readdirSync(folder)[0], 'debian'], options);
  return join(folder, 'debian/usr/sbin', name);
}

const SOURCES = {
  temporal: { fetch: fromCondaForge('temporalio-cli=1.7.0'), by: 'from conda-forge by micromamba' },
  'nats-server': { fetch: fromDebian, by: 'from Debian by apt-get' },
};

function fetchServer(name, destination) {
  const { fetch, by } = SOURCES[name];
  const staging = mkdtempSync(join(CACHE, 'staging-'));
  try {
    // A rename keeps parallel tests apart.
    renameSync(fetch(staging, name), destination);
  } catch (error) {
    throw new Error(`Could not fetch ${name} ${by}. Put it on the PATH.\n${error.message}`);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Fetches the servers that are neither on the PATH nor in the cache. */
export function fetchServers() {
  const folder = join(CACHED_SERVERS, 'bin');
  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys(SOURCES)) {
    if (!findOnPath(name) && !existsSync(join(folder, name))) {
      fetchServer(name, join(folder, name));
    }
  }
}
