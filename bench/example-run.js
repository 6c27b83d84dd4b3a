// Runs an example with the real command, and reads its tables.
// Arguments given to the benchmark, such as `--workers 1`, go on to the command.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadCampaign } from '#campaign/load';
import { readResults } from '#operations/read-results';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Node does not tell the CPU time of a child, so the child tells it as it exits. */
const CPU_PROBE = `import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(JSON.stringify(process.cpuUsage())));`;

/** One store for the whole benchmark: empty, unless `BENCH_STORE` names one to keep. */
const store = process.env.BENCH_STORE ?? mkdtempSync(join(tmpdir(), 'rvesweep-bench-'));
if (process.env.BENCH_STORE === undefined) {
  process.on('exit', () => rmSync(store, { recursive: true, force: true }));
}

/** `example` is a path below examples/, and `set` holds overrides as `path=value`. */
export async function runExample(example, set = []) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [
      ...['--import', `data:text/javascript,${encodeURIComponent(CPU_PROBE)}`],
      ...[inRoot('dist/src/cli/main.js'), 'run', inRoot(`examples/${example}.yaml`)],
      ...['--store', store, '--json', ...process.argv.slice(2)],
      ...set.flatMap((override) => ['--set', override]),
    ],
    { encoding: 'utf8' },
  );
  const wallSeconds = (performance.now() - started) / 1000;
  if (status !== 0) {
    throw new Error(`${example} ended with status ${status}:\n${stderr}`);
  }
  const lines = stdout.trim().split('\n');
  const { user, system } = JSON.parse(lines.pop());
  const outcome = JSON.parse(lines.join('\n'));
  const { samples, summary, convergence } = await readResults(outcome.name, { store });
  return {
    ...outcome,
    wallSeconds,
    cpuSeconds: (user + system) / 1e6,
    tables: {
      samples: rowsOf(samples),
      summary: rowsOf(summary),
      convergence: rowsOf(convergence),
    },
  };
}

function rowsOf(table) {
  const plain = ([name, value]) => [name, typeof value === 'bigint' ? Number(value) : value];
  return table?.toArray().map((row) => Object.fromEntries(Object.entries(row.toJSON()).map(plain)));
}

/** Prints a Markdown table. `columns` maps each heading to the text that it takes from a row. */
export function printTable(rows, columns) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const headings = Object.keys(columns);
  const body = rows.map((row) => line(Object.values(columns).map((cellOf) => cellOf(row))));
  console.log(['', line(headings), `|${'---|'.repeat(headings.length)}`, ...body, ''].join('\n'));
}

export function signedPercent(share, decimals = 2) {
  return `${share < 0 ? '−' : '+'}${Math.abs(100 * share).toFixed(decimals)} %`;
}

/** An example as a campaign, for benchmarks that solve its cells on their own thread. */
export function loadExample(example, set = []) {
  return loadCampaign(inRoot(`examples/${example}.yaml`), { set });
}
