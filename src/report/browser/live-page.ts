// The two pages of `serve`: the list of campaigns, and one campaign's report as it grows.

import type { ReportData } from '../data.js';
import type { CampaignProgress } from '../live/server.js';
import { box, element, remark } from './dom.js';
import { ReportView } from './report-view.js';
import { formatWhole, pluralize, typesetNumber } from './wording/numbers.js';

const POLL_EVERY_MS = 1_000;

export function showList(root: HTMLElement): void {
  const [notice, list] = [newNotice(), box('campaigns')];
  root.replaceChildren(element('h1', {}, 'Campaigns'), notice, list);
  let shown = '';
  poll(notice, async () => {
    const all = await fetchProgress();
    if (JSON.stringify(all) !== shown) {
      shown = JSON.stringify(all);
      const newestFirst = all.toSorted((a, b) => b.startedAt.localeCompare(a.startedAt));
      const empty = remark('The store has no campaigns yet. “rvesweep run” adds one.');
      list.replaceChildren(...(all.length > 0 ? newestFirst.map(listEntry) : [empty]));
    }
  });
}

function listEntry(progress: CampaignProgress): HTMLElement {
  const { name, points, startedAt } = progress;
  const started = new Date(startedAt).toLocaleString('en-GB', {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return element(
    'article',
    {},
    element('a', { href: `?${new URLSearchParams({ campaign: name })}` }, name),
    element('span', { className: 'where' }, `${pluralize(points, 'point')}, started ${started}`),
    progressLine(progress),
  );
}

export function showCampaign(root: HTMLElement, name: string): void {
  document.title = `${name} · rvesweep`;
  const query = new URLSearchParams({ campaign: name });
  const [progressNotice, reportNotice] = [newNotice(), newNotice()];
  const [status, report] = [box('status'), box('report')];
  const links = box(
    'links',
    element('a', { href: './' }, '← All campaigns'),
    element('a', { href: `report.html?${query}`, download: `${name}.html` }, 'Save this report'),
  );
  root.replaceChildren(links, status, progressNotice, reportNotice, report);
  const view = new ReportView(report);
  let wantedStamp: string | undefined;
  let shownStamp = '';

  poll(progressNotice, async () => {
    const progress = (await fetchProgress()).find((one) => one.name === name);
    wantedStamp = progress?.stamp;
    if (progress === undefined) {
      throw new Error(`The store has no campaign named “${name}”.`);
    }
    status.replaceChildren(progressLine(progress));
    if (shownStamp === '') {
      report.replaceChildren(remark('Making the report…'));
    }
  });
  // On its own, so that the progress moves on while a large report is being made.
  poll(reportNotice, async () => {
    if (wantedStamp === undefined || wantedStamp === shownStamp) {
      return;
    }
    const address = `report.json?${query}&${new URLSearchParams({ have: shownStamp })}`;
    const update = await fetchJson<{ stamp: string; data: ReportData }>(address);
    if (update !== undefined && !isReaderBusy()) {
      shownStamp = update.stamp;
      view.show(update.data);
    }
  });
}

async function fetchProgress(): Promise<CampaignProgress[]> {
  return (await fetchJson<CampaignProgress[]>('progress.json')) ?? [];
}

function newNotice(): HTMLElement {
  return element('p', { className: 'fault', role: 'status' });
}

/** Drawing again would close an open menu, or interrupt the turning of a cell. */
function isReaderBusy(): boolean {
  const openMenu = CSS.supports('selector(:open)') ? 'select:open' : 'select:hover';
  return document.querySelector(`${openMenu}, .stage:active`) !== null;
}

/** The state, a bar, and the figures behind it. */
function progressLine(progress: CampaignProgress): HTMLElement {
  const { state, done, total, failed, screened, samplesPerSecond, secondsLeft, workers } = progress;
  const figures = [
    `${formatWhole(done)} of ${pluralize(total, 'sample')}`,
    failed > 0 && `${formatWhole(failed)} failed`,
    screened > 0 && `${pluralize(screened, 'candidate')} screened`,
    samplesPerSecond > 0 && `${typesetNumber(samplesPerSecond, 2)} a second`,
    secondsLeft !== null && done < total && `${formatTimeLeft(secondsLeft)} left`,
    workers !== null && pluralize(workers, 'worker'),
  ];
  return box(
    'progress',
    element('strong', { className: `state ${state}` }, state),
    element('progress', { max: Math.max(total, 1), value: done }),
    element('span', {}, figures.filter(Boolean).join(' · ')),
    ...progress.faults.map((fault) => element('p', { className: 'fault' }, fault)),
  );
}

function formatTimeLeft(seconds: number): string {
  const longUnit: [number, string] = seconds < 5400 ? [60, 'min'] : [3600, 'h'];
  const [size, unit] = seconds < 90 ? [1, 's'] : longUnit;
  return `about ${typesetNumber(Math.max(seconds, 1) / size, 2)} ${unit}`;
}

/** Calls `step` again and again while the page is visible. `notice` shows why it fails. */
async function poll(notice: HTMLElement, step: () => Promise<void>): Promise<never> {
  for (;;) {
    try {
      if (!document.hidden) {
        await step();
        notice.textContent = '';
      }
    } catch (error) {
      notice.textContent = `${(error as Error).message} Trying again…`;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_EVERY_MS));
  }
}

/** Undefined if the server has nothing newer. */
async function fetchJson<Value>(address: string): Promise<Value | undefined> {
  const response = await fetch(address).catch(() => {
    throw new Error('The server does not answer.');
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.status === 204 ? undefined : response.json();
}
