import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import {
  endlessCampaign,
  readTable as readArrowRows,
  smallCampaign,
} from '#test/support/campaigns';
import {
  rvesweep,
  rvesweepJson,
  scratchFolder,
  startForTest,
  until,
  untilPrinted,
  writeInput,
} from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';
import { CHROMIUM, launch, openPage, readMarks, readTable } from './browser.js';
import { storeMadeUp } from './made-up.js';

let browser;

beforeAll(async () => {
  browser = CHROMIUM && (await launch());
});

afterAll(() => browser?.close());

async function serve(args, options?) {
  const server = startForTest(['serve', '--port', '0', '--json', ...args], options);
  const [, url] = await untilPrinted(server, /"url":"([^"]+)"/);
  return { ...server, url };
}

async function openLive(url) {
  const opened = await openPage(browser, url);
  onTestFinished(() => opened.page.close());
  return opened;
}

test('serve listens on loopback, only reads, and stops at Ctrl-C', async () => {
  const store = scratchFolder();
  await storeMadeUp(store, smallCampaign(), () => ({ young: 1e11 }));
  const { url, child, ended } = await serve(['--store', store]);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const statusOf = async (path, options?) => (await fetch(url + path, options)).status;
  expect(await statusOf('/report.html?campaign=small')).toBe(200);
  expect(await statusOf('/report.json?campaign=small', { method: 'DELETE' })).toBe(405);
  expect(await statusOf('/catalogue.db')).toBe(404);
  expect(readdirSync(store).filter((name) => name.startsWith('small'))).toEqual([]);

  const unknown = await fetch(`${url}/report.html?campaign=<b>../small`);
  expect([unknown.status, unknown.headers.get('content-type')]).toEqual([
    404,
    'text/plain; charset=utf-8',
  ]);
  const [misnamed] = await once(get(url, { headers: { host: 'elsewhere.invalid' } }), 'response');
  expect(misnamed.resume().statusCode).toBe(403);
  const second = await rvesweep(['serve', '--store', store, '--port', new URL(url).port]);
  expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining('another port') });

  child.kill('SIGINT');
  expect((await ended).status).toBe(0);
});

test.skipIf(!CHROMIUM)('the live page follows a store from before its first campaign', async () => {
  const store = join(scratchFolder(), 'store');
  const name = 'a=1+2 (50%), é';
  const server = await serve(['--store', store]);
  const { page, errors, requests } = await openLive(server.url);
  await page.getByText('no campaigns yet').waitFor();

  const campaign = smallCampaign({ name, samples: 3 });
  await storeMadeUp(store, campaign, ({ index }, sample) =>
    index === 0 ? { shear: 1e9 * (30 + sample) } : undefined,
  );
  await page.getByText('3 of 6 samples').waitFor();
  await page.getByRole('link', { name }).click();
  await page.locator('#summary').waitFor();
  expect(await page.locator('h1').innerText()).toBe(name);
  // The samples are 30, 31 and 32, and Student's t for two degrees is 4.303.
  expect((await readTable(page, '#summary')).slice(1)).toEqual([
    ['0', '0.1', '3', '31.0 ± 2.5'],
    ['1', '0.2', '0', '–'],
  ]);
  await page.locator('[name="results log volumeFraction"]').check();

  const file = writeInput(scratchFolder(), 'c.json', campaign);
  await rvesweepJson(['run', file, '--store', store, '--workers', '1']);
  await page.getByText('6 of 6 samples').waitFor();
  await page.getByText('samples so far').waitFor({ state: 'detached' });
  expect(await page.locator('[name="results log volumeFraction"]').isChecked()).toBe(true);
  const markers = await readMarks(page.locator('svg[aria-label^="Shear modulus"]'), '.means > *');
  const means = readArrowRows(store, name, 'summary').map(({ shearMean }) => shearMean / 1e9);
  expect(markers.map(({ y }) => y)).toEqual(means.map((mean) => expect.closeTo(mean, 2)));

  await page.goto(`${server.url}/?campaign=${encodeURIComponent('<img src=x>')}`);
  await page.getByText('no campaign named “<img src=x>”').waitFor();
  expect(errors).toEqual([]);
  expect(requests.filter((url) => !url.startsWith(`${server.url}/`))).toEqual([]);

  server.child.kill('SIGINT');
  await page.getByText('The server does not answer').waitFor();
});

test.skipIf(!CHROMIUM)(
  'a client of a cluster gets the report, and progress from NATS',
  async () => {
    const cluster = await TestCluster.start();
    onTestFinished(() => cluster.stop());
    const [, worker] = await Promise.all([cluster.startCoordinator(), cluster.startWorker()]);
    const [store, localStore] = [scratchFolder(), scratchFolder()];
    const options = { env: { ...cluster.env, RVESWEEP_STORE: store } };
    const small = writeInput(store, 'small.json', smallCampaign({ samples: 2 }));
    await rvesweepJson(['run', small, '--cluster'], options);
    await rvesweepJson(['run', small, '--store', localStore, '--workers', '1']);
    const reportIn = (folder) => readFileSync(join(folder, 'small', 'report.html'));
    expect(reportIn(store).equals(reportIn(localStore))).toBe(true);

    const { url } = await serve(['--cluster'], options);
    const endless = writeInput(store, 'endless.json', endlessCampaign());
    await rvesweepJson(
      ['run', endless, '--cluster', '--detach', '--batch-seconds', '0.2'],
      options,
    );
    // Every question to the coordinator is a workflow. More news than that came another way.
    const news = new Set();
    await until('there is more news than questions', async () => {
      const all = await (await fetch(`${url}/progress.json`)).json();
      news.add(all.find(({ name }) => name === 'endless')?.done);
      return news.size > 4 && news.size > 1 + (await questionsTo(cluster));
    });

    const { page, errors } = await openLive(`${url}/?campaign=endless`);
    await page.getByText('1 worker').waitFor();
    await worker.kill();
    await page.getByText('No worker is polling').waitFor();
    await page.locator('#results svg').first().waitFor();
    // A starved coordinator may miss a discovery request, which the server reports with this status.
    expect(errors.filter((error) => !error.includes('status of 503'))).toEqual([]);
  },
);

function questionsTo(cluster) {
  return cluster.withTemporal(
    async (client) => (await client.workflow.count("WorkflowType = 'request'")).count,
  );
}
