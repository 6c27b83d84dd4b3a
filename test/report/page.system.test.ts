// The report in Chromium. Most campaigns here have made-up results, so the right picture is known.

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { exportCampaign } from '#activities/export';
import { withDatabase } from '#store/catalogue/database';
import { readTable as readArrowRows, smallCampaign } from '#test/support/campaigns';
import { rvesweepJson, writeInput } from '#test/support/cli';
import { CHROMIUM, launch, openPage, readMarks, readTable } from './browser.js';
import { storeMadeUp } from './made-up.js';

/** Five samples at these offsets have the deviation √2.5, and Student's t for 4 degrees is 2.776. */
const OFFSETS = [-2, -1, 0, 1, 2];
const HALF_WIDTH = (2.776445 * Math.sqrt(2.5)) / Math.sqrt(5);
const FRACTIONS = [0.1, 0.2, 0.3];

let browser;
let store;

beforeAll(async () => {
  store = mkdtempSync(join(tmpdir(), 'rvesweep-test-'));
  browser = CHROMIUM && (await launch());
});

afterAll(async () => {
  await browser?.close();
  rmSync(store, { recursive: true, force: true });
});

/** Whatever the test does, the page must log no error and ask for nothing but itself. */
async function openReport(name, width?) {
  const address = pathToFileURL(join(store, name, 'report.html')).href;
  const { page, errors, requests } = await openPage(browser, address, width);
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.startsWith('blob:'))).toEqual([address]);
  });
  return page;
}

async function reportOnMadeUp(campaign, valuesOf, alter?) {
  const { name } = campaign;
  await storeMadeUp(store, campaign, valuesOf, alter);
  await withDatabase({ folder: store }, (db) =>
    exportCampaign(db, { name, folder: join(store, name), formats: [], report: true }),
  );
}

const figureOf = (page, section, label) =>
  page.locator(`#${section} figure > svg[aria-label^="${label}"]`);

const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

describe.skipIf(!CHROMIUM)('a sweep over shape and fraction', () => {
  const young = (shape, fraction) => 80 + 100 * fraction + (shape === 'sphere' ? 0 : 9);

  beforeAll(() => {
    const sweep = {
      'particles.shape': ['sphere', 'spheroid'],
      'particles.volumeFraction': FRACTIONS,
    };
    const campaign = smallCampaign({ name: 'sweep', models: ['voigt', 'hashin-shtrikman'], sweep });
    return reportOnMadeUp(campaign, ({ swept }, sample) => ({
      young: 1e9 * (young(swept.shape, swept.volumeFraction) + OFFSETS[sample]),
      bulk: 70e9,
      packingRatio: 0.1,
    }));
  });

  test('has markers at the means, and bars over the intervals', async () => {
    const figure = figureOf(
      await openReport('sweep'),
      'results',
      'Young’s modulus E (GPa) against Volume fraction',
    );
    const means = [90, 100, 110, 99, 109, 119];
    const markers = await readMarks(figure, '.means > *');
    expect(markers.map(({ x }) => x)).toEqual(near([...FRACTIONS, ...FRACTIONS], 4));
    expect(markers.map(({ y }) => y)).toEqual(near(means));
    const bars = await readMarks(figure, '.intervals > path');
    expect(bars.map(({ low }) => low)).toEqual(near(means.map((mean) => mean - HALF_WIDTH)));
    expect(bars.map(({ high }) => high)).toEqual(near(means.map((mean) => mean + HALF_WIDTH)));
    expect(await figure.textContent()).toMatch(/sphere.*spheroid.*Voigt.*Hashin-Shtrikman bounds/);
  });

  test('gives the value of the marker under the pointer', async () => {
    const figure = figureOf(await openReport('sweep'), 'results', 'Young');
    await figure.locator('.means > *').last().hover({ force: true });
    const tip = figure.locator('[aria-label="tip"] text');
    expect(await tip.textContent()).toMatch(/119\.0 ± 2\.0\sGPa.*spheroid, volume fraction 0\.3/);
  });

  test('draws a model and the bounds where their formulae put them', async () => {
    const figure = figureOf(await openReport('sweep'), 'results', 'Bulk modulus');
    const [matrix, particle] = [75 / 1.2, 400 / 1.8];
    const voigt = (f) => matrix + f * (particle - matrix);
    const bound = (f, shear) => {
      const stiffening = (4 * shear) / 3;
      return 1 / ((1 - f) / (matrix + stiffening) + f / (particle + stiffening)) - stiffening;
    };
    const [line] = await readMarks(figure, '.model > path');
    expect([line.low, line.high]).toEqual(near([voigt(0.1), voigt(0.3)]));
    const [band] = await readMarks(figure, '.bounds > path');
    expect([band.low, band.high]).toEqual(near([bound(0.1, 75 / 2.6), bound(0.3, 400 / 2.4)]));
  });

  test('lists the same numbers', async () => {
    const page = await openReport('sweep');
    const [headings, ...rows] = await readTable(page, '#summary');
    const column = headings.indexOf('Young’s modulus E (GPa)');
    expect(rows[4].slice(0, 4)).toEqual(['4', 'spheroid', '0.2', '5']);
    expect(rows.map((row) => row[column]).slice(0, 2)).toEqual(['90.0 ± 2.0', '100.0 ± 2.0']);
    expect(await page.locator('.tiles').innerText()).toMatch(
      /6\s+design points\s+30\s+samples\s+0\s+failed\s+± 2.2\s%/,
    );
  });

  test('follows the interval as the samples came', async () => {
    const page = await openReport('sweep');
    await page.locator('[name="sampling shape"]').selectOption({ label: 'sphere' });
    const figure = figureOf(page, 'sampling', 'Half-width');
    const [line] = await readMarks(figure, '[aria-label="line"] > path', {
      logX: true,
      logY: true,
    });
    // At a fraction of 0.1 the first two samples are 88 and 89, and t for one degree is 12.706.
    expect([line.left, line.right]).toEqual(near([2, 5]));
    expect([line.high, line.low]).toEqual(
      near([(100 * 12.7062 * 0.5) / 88.5, (100 * HALF_WIDTH) / 90]),
    );
  });

  test('shows deviations from a series, and other results, on request', async () => {
    const page = await openReport('sweep');
    await page.locator('[name="results reference"]').selectOption({ label: '% from sphere' });
    const markers = await readMarks(
      figureOf(page, 'results', 'Young’s modulus E (%)'),
      '.means > *',
    );
    expect(markers.map(({ y }) => y)).toEqual(near([0, 0, 0, 10, 9, 900 / 110]));

    await page.locator('[name="results reference"]').selectOption({ label: 'values' });
    await page.locator('[name="results axis"]').selectOption({ label: 'Shape' });
    await page.locator('#results summary', { hasText: 'Results' }).click();
    await page.getByRole('checkbox', { name: 'Packing ratio' }).check();
    const ratios = await readMarks(figureOf(page, 'results', 'Packing ratio'), '.means > *');
    expect(ratios.map(({ x }) => x)).toEqual(near(Array(6).fill(0.1), 5));
  });

  test('saves a figure as an SVG file that stands alone', async () => {
    const page = await openReport('sweep');
    const { name, bytes } = await saved(
      page,
      page.getByRole('button', { name: 'Save SVG' }).first(),
    );
    expect(name).toBe('sweep-young.svg');
    const alone = await openPage(browser, pathToFileURL(writeInput(store, name, bytes)).href);
    onTestFinished(() => alone.page.close());
    const svg = alone.page.locator('svg');
    expect(await svg.textContent()).toMatch(/Young’s modulus E \(GPa\).*spheroid/s);
    const markers = await readMarks(svg, '.means > *');
    expect(markers.map(({ y }) => y)).toEqual(near([90, 100, 110, 99, 109, 119]));
    expect(alone.errors).toEqual([]);
  });

  test('fits a telephone', async () => {
    const page = await openReport('sweep', 360);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
      360,
    );
  });
});

describe.skipIf(!CHROMIUM)('other reports', () => {
  test('a run leaves one that agrees with its tables and shows its cells', async () => {
    const filter = { packingRatio: { target: 0.15, tolerance: 0.02 } };
    const campaign = smallCampaign({ filter, samples: 4 });
    const run = await rvesweepJson([
      'run',
      writeInput(store, 'c.json', campaign),
      '--store',
      store,
      '--workers',
      '1',
    ]);
    expect(run.files).toContain(join(store, 'small', 'report.html'));
    const page = await openReport('small');
    const summary = readArrowRows(store, 'small', 'summary');
    const markers = await readMarks(figureOf(page, 'results', 'Shear modulus'), '.means > *');
    expect(markers.map(({ y }) => y)).toEqual(
      near(
        summary.map(({ shearMean }) => shearMean / 1e9),
        3,
      ),
    );

    const histograms = figureOf(page, 'packing', 'Packing ratio');
    const [window] = await readMarks(histograms, '.window > rect');
    expect([window.left, window.right]).toEqual(near([0.13, 0.17], 4));
    expect(await histograms.textContent()).toContain(
      `volume fraction 0.2: ${summary[1].candidates} candidates`,
    );

    await page.locator('#summary').getByRole('button', { name: '1' }).click();
    await page.locator('.stage canvas').waitFor();
    const [, firstRow] = await readTable(page, '.matrix');
    expect(Number(firstRow[0])).toBeCloseTo(summary[1].c11Mean / 1e9, 1);
    expect(await page.locator('#point').innerText()).toContain('Sample 0: 6 particles');
    const picture = await saved(page, page.getByRole('button', { name: 'Save PNG' }));
    expect(picture.name).toBe('small-cell-1.png');
    expect(await blueShareOf(page, picture.bytes)).toBeGreaterThan(0.05);
  });

  test('curves are means with bands, against what was applied', async () => {
    const campaign = smallCampaign({
      name: 'curves',
      matrix: { E: '75 GPa', nu: 0.3, damage: { max: 0.8, H: '0.2 /MPa' } },
      analysis: { type: 'loading', resolution: 8, load: { strain: { e23: 0.02 }, steps: 1000 } },
      sweep: {},
    });
    await reportOnMadeUp(campaign, (_, sample) => {
      const curves = Array.from({ length: 1001 }, (_, step) => ({
        step,
        strain11: 0,
        stress11: step,
        strain23: 2e-5 * step,
        stress23: 1e3 * step * (100 + OFFSETS[sample]),
      }));
      return { peakStress: 1e8, details: { curves } };
    });
    const page = await openReport('curves');
    const figure = figureOf(page, 'curves', 'Stress σ₂₃ (MPa) against Strain ε₂₃ (%)');
    const [curve] = await readMarks(figure, '.curve > path');
    expect([curve.left, curve.right, curve.low, curve.high]).toEqual(near([0, 2, 0, 100]));
    const [band] = await readMarks(figure, '.band > path');
    expect(band.high).toBeCloseTo(100 + HALF_WIDTH, 2);
  });

  test('failures, warnings and names stay text, however they look', async () => {
    const hostile = (word) => `${word} </script><img src=x onerror="alert(1)"><!-- & $& \u2028`;
    const sweep = { 'particles.shape': ['sphere', 'spheroid'] };
    const outcomes = [
      { status: 'failed', reason: hostile('Reason') },
      { young: 1e11, warning: hostile('Caution') },
    ];
    await reportOnMadeUp(
      smallCampaign({ name: 'a=1+2 (50%), é', seed: 9, sweep }),
      ({ index }, sample) => (index === 1 && outcomes[sample]) || { young: 1e11 },
      (campaign) => {
        campaign.points[1].swept.shape = hostile('Shape');
        campaign.document.comment = hostile('Comment');
      },
    );
    const page = await openReport('a=1+2 (50%), é');
    const shown = (word) => `${word} </script><img src=x onerror="alert(1)"><!-- & $&`;
    expect(await page.title()).toBe('a=1+2 (50%), é · rvesweep');
    expect(await page.locator('#notes .failure').textContent()).toContain(shown('Reason'));
    expect(await page.locator('#notes .warning').textContent()).toContain(shown('Caution'));
    expect(await page.locator('#campaign pre').textContent()).toContain('Comment </script><img');
    const [, , second] = await readTable(page, '#summary');
    expect(second[1]).toContain(shown('Shape'));
    expect(second[2]).toBe('4 (1 failed)');
    expect(await figureOf(page, 'results', 'Young').textContent()).toContain('</script><img');
    expect(await page.locator('img').count()).toBe(0);
  });

  test('a campaign without a result yet, or with bare moduli, says so', async () => {
    await reportOnMadeUp(smallCampaign({ name: 'empty', seed: 8 }), () => undefined);
    const empty = await openReport('empty');
    expect(await empty.locator('.tiles').innerText()).toMatch(/0 of 10\s+samples so far/);

    const { particles } = smallCampaign();
    const bare = {
      matrix: { E: 3000, nu: 0.3 },
      particles: { ...particles, material: { E: 7e4, nu: 0.2 } },
    };
    await reportOnMadeUp(smallCampaign({ name: 'bare', ...bare }), () => ({ young: 4500 }));
    const [headings, first] = await readTable(await openReport('bare'), '#summary');
    expect([headings[3], first[3]]).toEqual(['Young’s modulus E (unit as typed)', '4500.0']);
  });
});

/** The share of a PNG's pixels that have the particles' colour. */
function blueShareOf(page, png) {
  return page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const image = await createImageBitmap(new Blob([bytes]));
    const context = new OffscreenCanvas(100, 100).getContext('2d');
    context.drawImage(image, 0, 0, 100, 100);
    const { data } = context.getImageData(0, 0, 100, 100);
    return data.filter((red, at) => at % 4 === 0 && data[at + 2] > red + 40).length / 1e4;
  }, png.toString('base64'));
}
