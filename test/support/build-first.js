import { execFileSync } from 'node:child_process';
import { ROOT } from './outside.js';

/** Tests run the built code, so however Vitest is started, the build is brought up to date. */
export function setup() {
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: ROOT, stdio: 'inherit' });
}
