// The report's cost at the end of a run, its size, and how soon a browser shows it.
// The results are made up, with all the columns of an elastic analysis.

import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { exportCampaign } from '#activities/export';
import { STIFFNESS_COLUMNS } from '#analyses/linear/elastic-columns';
import { withDatabase } from '#store/catalogue/database';
import { CHROMIUM, launch, openPage } from '#test/report/browser';
import { storeMadeUp } from '#test/report/made-up';
import { report } from './measure.js';

const BASE = {
  name: 'bench',
  matrix: { E: '75 GPa', nu: 0.3 },
  particles: { material: { E: '400 GPa', nu: 0.2 }, count: 15, volumeFraction: 0.2 },
  models: ['mori-tanaka', 'hashin-shtrikman'],
};

const SHAPES = ['sphere', 'spheroid', { shape: 'spheroid', aspectRatio: 0.5 }];
const FRACTIONS = { from: 0.1, to: 0.25 };

const CASES = [
  {
    label: '12 points of 10 samples',
    changes: { samples: 10, sweep: { shape: SHAPES, volumeFraction: { ...FRACTIONS, count: 4 } } },
    target: { atMost: 0.5 },
  },
  {
    label: '100 points of 1,000 samples',
    changes: { samples: 1000, sweep: { volumeFraction: { ...FRACTIONS, count: 100 } } },
  },
  {
    label: '10,000 points of 2 samples',
    changes: {
      samples: 2,
      design: { latinHypercube: 10_000 },
      sweep: { volumeFraction: FRACTIONS, 'matrix.E': { from: '10 GPa', to: '100 GPa' } },
    },
  },
];

function madeUpValues({ index, swept }, sample) {
  const scatter = (column) => Math.sin(1 + 7919 * sample + 104_729 * index + 31 * column);
  const values = STIFFNESS_COLUMNS.map(({ name, unit }, column) => {
    const size = unit === 'Pa' ? (swept.matrixE ?? 75e9) : 0.3;
    return [name, size * (1 + 2 * swept.volumeFraction + 0.01 * scatter(column))];
  });
  return { ...Object.fromEntries(values), packingRatio: 0.1 + 0.05 * scatter(-1) };
}

async function cpuSecondsOf(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The CPU time of the page's main thread, from opening the file to its first painting. */
async function secondsToShow(browser, file) {
  const { page, errors } = await openPage(browser, 'about:blank');
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(pathToFileURL(file).href);
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))),
  );
  const { metrics } = await session.send('Performance.getMetrics');
  if (errors.length > 0 || (await page.locator('#results svg').count()) === 0) {
    throw new Error(`The report shows no figure. ${errors.join('\n')}`);
  }
  await page.close();
  return metrics.find(({ name }) => name === 'TaskDuration').value;
}

const browser = CHROMIUM && (await launch());
for (const { label, changes, target } of CASES) {
  const folder = mkdtempSync(join(tmpdir(), 'rvesweep-bench-'));
  try {
    await storeMadeUp(folder, { ...BASE, ...changes }, madeUpValues);
    const request = { name: BASE.name, folder, formats: [], report: true };
    const seconds = await withDatabase({ folder }, (db) =>
      cpuSecondsOf(() => exportCampaign(db, request)),
    );
    const file = join(folder, 'report.html');
    report(`${label}: writing the report`, seconds, 's', target);
    report(`${label}: its size`, statSync(file).size / 1e6, 'MB', { atMost: 10 });
    if (browser) {
      report(`${label}: showing it in Chromium`, await secondsToShow(browser, file), 's');
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
await browser?.close();
