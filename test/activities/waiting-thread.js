// A worker's thread with one more analysis, which waits for something outside the process.

import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ANALYSES } from '#analyses/registry';
import { MachineFault } from '#errors';

export * from '#activities/compute/thread';

/** It answers once its folder has a file `licence`, and says by files how far it came. */
ANALYSES.push({
  type: 'waiting',
  takesCell: true,
  async run({ point, microstructure, signal }) {
    const { folder, patienceMs } = point.analysis;
    await sleep(1);
    writeFileSync(join(folder, 'started'), '');
    try {
      await sleep(patienceMs, undefined, { signal });
    } catch {
      await sleep(50);
      writeFileSync(join(folder, 'cleaned-up'), '');
      return { status: 'failed', reason: 'killed', values: {} };
    }
    if (!existsSync(join(folder, 'licence'))) {
      throw new MachineFault('no licence is free');
    }
    if (existsSync(join(folder, 'bad-input'))) {
      throw new Error('the program refused the cell');
    }
    return { status: 'ok', values: { particles: microstructure.cell.particles.length } };
  },
});
