// A run in the foreground, as `run` and `resume` show it.

import { dirname, relative } from 'node:path';
import type { RunOptions } from '#engine/options';
import { type RunSummary, runOnEngine } from '#engine/run';
import { type CampaignOrName, nameOf } from '#engine/submission';
import { Interruption } from '#errors';
import type { CommonOptions } from './common.js';
import { formatCount, formatDuration } from './output/format.js';
import { EXIT, printResult } from './output/print.js';
import { ProgressDisplay } from './output/progress.js';
import { stopSignal } from './signals.js';

const STOP_WITHIN_MS = 1_500;
const HOW_TO_RESUME = 'Finished samples are stored. To resume, run the same command again.';

export async function followRun(campaign: CampaignOrName, options: CommonOptions & RunOptions) {
  const display = new ProgressDisplay();
  const signal = stopSignal(STOP_WITHIN_MS, `\nInterrupted. ${HOW_TO_RESUME}\n`);
  let hasShownChanges = false;
  const showChanges = (changes: string[]) => {
    if (!hasShownChanges && changes.length > 0) {
      const heading = `"${nameOf(campaign)}" has changed since its last run. Every stored result is kept.`;
      display.note([heading, ...changes].join('\n  '));
    }
    hasShownChanges = true;
  };
  try {
    const summary = await runOnEngine(campaign, {
      ...options,
      signal,
      onNotice: (message) => display.note(message),
      onProgress(status) {
        showChanges(status.changes);
        display.show(status);
      },
    });
    display.clear();
    showChanges(summary.changes);
    await (summary.files.length > 0
      ? printResults(summary, options)
      : printDetached(summary, options));
  } catch (error) {
    display.clear();
    throw error instanceof Interruption
      ? new Interruption(`${error.message} ${HOW_TO_RESUME}`)
      : error;
  }
}

export function printDetached(summary: RunSummary, options: CommonOptions): void {
  const { name } = summary;
  printResult(
    options,
    summary,
    () => `"${name}" runs in the background. Follow it with "rvesweep status ${name} --watch".`,
  );
}

async function printResults(summary: RunSummary, options: CommonOptions): Promise<void> {
  const { describeNotes, describeResults } = await import('./output/results.js');
  const { name, points, samples, computed, reused, failed, seconds, files } = summary;
  const folder = dirname(files[0]);
  const table = options.json ? '' : await describeResults(folder);
  const counts = `${computed} computed, ${reused} reused, ${failed} failed`;
  printResult(options, summary, () =>
    [
      table,
      '',
      `${name}: ${formatCount(points, 'point')}, ${formatCount(samples, 'sample')} (${counts}) in ${formatDuration(seconds)}. Wrote`,
      ...files.map((file) => `  ${shorterPath(file)}`),
    ].join('\n'),
  );
  for (const note of await describeNotes(folder)) {
    console.error(note);
  }
  process.exitCode = failed > 0 ? EXIT.failedSamples : EXIT.done;
}

function shorterPath(path: string): string {
  const fromHere = relative('.', path);
  return fromHere.startsWith('..') ? path : fromHere;
}
