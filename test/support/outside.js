// Programs that are not ours, for tests to check our files and numbers against.

import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CACHE = join(ROOT, '.cache');

const DEBIAN_PACKAGES = { ccx: 'calculix-ccx', chromium: 'chromium', gmsh: 'gmsh' };
const PYTHON_PACKAGES = join(ROOT, 'test/support/requirements.txt');

/** Outside CI a missing tool skips its tests, with a line that says how to get it. */
export function missingTool(name, howToInstall) {
  const message = `${name} is missing. Install it with: ${howToInstall}`;
  if (process.env.CI) {
    throw new Error(message);
  }
  console.warn(`Skipping tests: ${message}`);
  return undefined;
}

export function findOnPath(name) {
  const paths = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
  return paths.find((path) => existsSync(path));
}

/** The tool's path, or undefined: use with `describe.skipIf(!path)`. */
export function systemTool(name) {
  return findOnPath(name) ?? missingTool(name, `apt-get install ${DEBIAN_PACKAGES[name]}`);
}

/** Use with `describe.skipIf(!hasPython())`. */
export function hasPython() {
  const pip = spawnSync('python3', ['-m', 'pip', '--version']);
  return pip.status === 0 || missingTool('pip', 'apt-get install python3-pip') !== undefined;
}

/** Installs into `folder` unless it exists. A rename at the end keeps parallel tests apart. */
export function pipInstall(folder, ...args) {
  if (existsSync(folder)) {
    return;
  }
  mkdirSync(CACHE, { recursive: true });
  const staging = mkdtempSync(join(CACHE, 'staging-'));
  try {
    const install = ['-m', 'pip', 'install', '--quiet', '--only-binary', ':all:', '--target'];
    execFileSync('python3', [...install, staging, ...args], { stdio: 'pipe' });
    if (!existsSync(folder)) {
      renameSync(staging, folder);
    }
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

/** The folder that holds the packages of requirements.txt. */
export function pythonPackages() {
  const digest = createHash('sha256').update(readFileSync(PYTHON_PACKAGES)).digest('hex');
  const folder = join(CACHE, `python-${digest.slice(0, 8)}`);
  pipInstall(folder, '--requirement', PYTHON_PACKAGES);
  return folder;
}

/** Runs a Python script, whose `sys.argv[1:]` are `args`, and returns what it printed. */
export function python(script, ...args) {
  return execFileSync('python3', ['-c', script, ...args], {
    encoding: 'utf8',
    env: { ...process.env, PYTHONPATH: pythonPackages() },
    maxBuffer: 2 ** 28,
  });
}
