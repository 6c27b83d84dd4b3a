// Follows the manual's code blocks as a reader at a terminal would.

import { readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { scratchFolder, startProgram, untilPrinted, writeInput } from '#test/support/cli';
import { fetchServers } from '#test/support/fetch-servers';
import { pythonPackages, ROOT } from '#test/support/outside';
import { freePort } from '#test/support/servers';

/** Commands that keep a terminal of their own, and what each prints once it is up. */
const LONG_RUNNING = { 'rvesweep serve': /http:\/\/\S+/, 'rvesweep cluster up': /^ready$/m };

/** These are what runs the tests, so a test can only check that CI has them. */
const RUN_BY_CI = ['npm ci', 'npm test', 'npm run test:system'];

export class Reader {
  folder = scratchFolder();
  prefix = scratchFolder();

  static async start() {
    const reader = new Reader();
    fetchServers();
    reader.env = {
      PATH: `${join(reader.prefix, 'bin')}${delimiter}${process.env.PATH}`,
      PYTHONPATH: pythonPackages(),
      RVESWEEP_STORE: join(reader.folder, 'rvesweep-data'),
      TEMPORAL_ADDRESS: `127.0.0.1:${await freePort()}`,
      NATS_URL: `nats://127.0.0.1:${await freePort()}`,
      npm_config_prefix: reader.prefix,
      // Or `npm link` would build again under the feet of the other tests.
      npm_config_ignore_scripts: 'true',
    };
    return reader;
  }

  /** Returns all that the page's blocks printed. */
  async follow(page) {
    const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms);
    let printed = '';
    for (const [, language, text] of blocks) {
      if (language === 'yaml') {
        writeInput(this.folder, /^# (\S+)/.exec(text)[1], text);
      } else if (language === 'python') {
        printed += await this.finish(this.start('python3', ['-c', text]), text);
      } else {
        expect(language).toBe('sh');
        for (const line of text.replaceAll('\\\n', '').trim().split('\n')) {
          printed += await this.type(line);
        }
      }
    }
    return printed;
  }

  async type(line) {
    if (RUN_BY_CI.includes(line)) {
      expect(readFileSync(join(ROOT, '.ci/run'), 'utf8').split('\n')).toContain(line);
      return '';
    }
    const cwd = line.startsWith('npm ') ? ROOT : this.folder;
    const program = this.start('sh', ['-c', `exec ${line}`], cwd);
    if (!(line in LONG_RUNNING)) {
      return this.finish(program, line);
    }
    onTestFinished(async () => {
      program.child.kill('SIGTERM');
      await program.ended;
    });
    return (await untilPrinted(program, LONG_RUNNING[line]))[0];
  }

  start(program, args, cwd = this.folder) {
    return startProgram(program, args, { cwd, env: this.env });
  }

  async finish(program, what) {
    const { status, stdout, stderr } = await program.ended;
    expect(status, `${what}\n${stderr}`).toBe(0);
    return stdout;
  }
}
