import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { LiveStatus } from '#engine/observe/live-status';
import type { StoreClient } from '#engine/store-client';
import type { CampaignStatus } from '#store/catalogue/status';
import { addStoreCommand, type StoreFlags, withStore } from '../common.js';
import { formatCount, formatTable } from '../output/format.js';
import { printResult } from '../output/print.js';
import { describeProgress, ProgressDisplay } from '../output/progress.js';

const WATCH_EVERY_MS = 1_000;

export function register(program: Command): void {
  addStoreCommand(program, 'list', 'list the campaigns of the store').action(list);
  addStoreCommand(program, 'status <name>', 'show how far a campaign is')
    .option('--watch', 'follow it until it ends')
    .action(status);
}

async function list(options: StoreFlags): Promise<void> {
  const all = await withStore(options, undefined, async (client) => (await client.admin()).list());
  printResult(options, all, () =>
    all.length === 0 ? 'The store has no campaigns.' : listTable(all),
  );
}

function listTable(all: CampaignStatus[]): string {
  const fields = ['name', 'state', 'done', 'failed', 'total', 'engine', 'startedAt'] as const;
  return formatTable([[...fields], ...all.map((one) => fields.map((field) => String(one[field])))]);
}

async function status(name: string, options: StoreFlags & { watch?: boolean }): Promise<void> {
  const { liveStatus } = await import('#engine/observe/live-status');
  const last = await withStore(options, name, async (client) => {
    const first = await liveStatus(client, name);
    return options.watch ? watch(client, first) : first;
  });
  printResult(options, last, () => describe(last));
}

async function watch(client: StoreClient, first: LiveStatus): Promise<LiveStatus> {
  const { nextStatus } = await import('#engine/observe/live-status');
  const display = new ProgressDisplay();
  let shown = new Set<string>();
  let live = first;
  // A cluster's campaign goes on by itself when its coordinator is back.
  while (live.holder !== null || (live.engine === 'cluster' && live.state === 'interrupted')) {
    const notes = [...live.faults, ...live.failures.map(({ reason }) => `Failed: ${reason}`)];
    for (const line of notes.filter((line) => !shown.has(line))) {
      display.note(line);
    }
    shown = new Set(notes);
    display.show(live, live.workers ? `, ${formatCount(live.workers.length, 'worker')}` : '');
    await sleep(WATCH_EVERY_MS);
    live = await nextStatus(client, live);
  }
  display.clear();
  return live;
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
