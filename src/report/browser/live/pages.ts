// The two pages of `serve`: the list of campaigns, and one campaign's report as it grows.

import type { ReportData } from '../../data.js';
import type { Progress } from '../../live/progress.js';
import { box, element, remark } from '../dom.js';
import { ReportView } from '../report-view.js';
import { formatCount } from '../wording/numbers.js';
import { ask, poll } from './poll.js';
import { progressLine } from './progress-text.js';

export function showLivePage(root: HTMLElement): void {
  const name = new URLSearchParams(location.search).get('campaign');
  if (name === null) {
    showList(root);
  } else {
    showCampaign(root, name);
  }
}

function showList(root: HTMLElement): void {
  const [notice, list] = [newNotice(), box('campaigns')];
  root.replaceChildren(element('h1', {}, 'Campaigns'), notice, list);
  let shown = '';
  poll(notice, async () => {
    const all = await askProgress();
    if (JSON.stringify(all) !== shown) {
      shown = JSON.stringify(all);
      const newestFirst = all.toSorted((a, b) => b.startedAt.localeCompare(a.startedAt));
      const empty = remark('The store has no campaigns yet. “rvesweep run” adds one.');
      list.replaceChildren(...(all.length > 0 ? newestFirst.map(listEntry) : [empty]));
    }
  });
}

function listEntry(progress: Progress): HTMLElement {
  const { name, points, startedAt } = progress;
  const started = new Date(startedAt).toLocaleString('en-GB', {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  return element(
    'article',
    {},
    element('a', { href: `?${new URLSearchParams({ campaign: name })}` }, name),
    element('span', { className: 'where' }, `${formatCount(points, 'point')}, started ${started}`),
    progressLine(progress),
  );
}

function showCampaign(root: HTMLElement, name: string): void {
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
    const progress = (await askProgress()).find((one) => one.name === name);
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
    const news = await ask<{ stamp: string; data: ReportData }>(address);
    if (news !== undefined && !isReaderBusy()) {
      shownStamp = news.stamp;
      view.show(news.data);
    }
  });
}

async function askProgress(): Promise<Progress[]> {
  return (await ask<Progress[]>('progress.json')) ?? [];
}

function newNotice(): HTMLElement {
  return element('p', { className: 'fault', role: 'status' });
}

/** Drawing anew would close an open menu, or take the cell out of the reader's hand. */
function isReaderBusy(): boolean {
  const openMenu = CSS.supports('selector(:open)') ? 'select:open' : 'select:hover';
  return document.querySelector(`${openMenu}, .stage:active`) !== null;
}
