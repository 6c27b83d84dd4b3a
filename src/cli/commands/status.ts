import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { Campaigns } from '../../engine/campaigns.js';
import type { LiveStatus } from '../../engine/observe/live-status.js';
import type { CampaignStatus } from '../../store/catalogue/status.js';
import { describeProgress, ProgressDisplay } from '../progress.js';
import { addStoreCommand, type NamedOptions, printResult } from '../support.js';
import { formatCount, formatTable } from '../text.js';

const WATCH_EVERY_MS = 1_000;

export function register(program: Command): void {
  addStoreCommand(program, 'list', 'list the campaigns of the store').action(list);
  addStoreCommand(program, 'status <name>', 'show how far a campaign is')
    .option('--watch', 'follow it until it ends')
    .action(status);
}

async function list(options: NamedOptions): Promise<void> {
  const { Campaigns } = await import('../../engine/campaigns.js');
  const all = await Campaigns.use(options, undefined, async (campaigns) =>
    (await campaigns.desk()).list(),
  );
  printResult(options, all, () =>
    all.length === 0 ? 'The store has no campaigns.' : listTable(all),
  );
}

function listTable(all: CampaignStatus[]): string {
  const fields = ['name', 'state', 'done', 'failed', 'total', 'engine', 'startedAt'] as const;
  return formatTable([[...fields], ...all.map((one) => fields.map((field) => String(one[field])))]);
}

async function status(name: string, options: NamedOptions & { watch?: boolean }): Promise<void> {
  const { Campaigns } = await import('../../engine/campaigns.js');
  const { liveStatus } = await import('../../engine/observe/live-status.js');
  const last = await Campaigns.use(options, name, async (campaigns) => {
    const first = await liveStatus(campaigns, name);
    return options.watch ? watch(campaigns, first) : first;
  });
  printResult(options, last, () => describe(last));
}

async function watch(campaigns: Campaigns, first: LiveStatus): Promise<LiveStatus> {
  const { nextStatus } = await import('../../engine/observe/live-status.js');
  const display = new ProgressDisplay();
  let told = new Set<string>();
  let now = first;
  // A cluster's campaign goes on by itself when its coordinator is back.
  while (now.holder !== null || (now.engine === 'cluster' && now.state === 'interrupted')) {
    const news = [...now.faults, ...now.failures.map(({ reason }) => `Failed: ${reason}`)];
    for (const line of news.filter((line) => !told.has(line))) {
      display.note(line);
    }
    told = new Set(news);
    display.show(now, now.workers ? `, ${formatCount(now.workers.length, 'worker')}` : '');
    await sleep(WATCH_EVERY_MS);
    now = await nextStatus(campaigns, now);
  }
  display.clear();
  return now;
}

function describe(live: LiveStatus): string {
  const { name, state, holder, reason, workers, failures, faults } = live;
  const rows = [
    ['campaign', name],
    ['state', [state, holder && `held by ${holder}`, reason].filter(Boolean).join(', ')],
    ['progress', describeProgress({ ...live, state: 'running' })],
    ...(workers ?? []).map(({ host, pid, slots = 0 }) => [
      'worker',
      `process ${pid} on ${host}, ${formatCount(slots, 'slot')}`,
    ]),
    ...failures.map(({ count, reason }) => ['failed', `${count} × ${reason}`]),
  ];
  const canResume = holder === null && state !== 'done' && faults.length === 0;
  return [
    formatTable(rows),
    ...faults,
    ...(canResume ? [`Go on with "rvesweep resume ${name}".`] : []),
  ].join('\n');
}
