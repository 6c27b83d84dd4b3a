// A run in the foreground, as `run` and `resume` show it.

import { dirname, relative } from 'node:path';
import type { RunOptions } from '../engine/options.js';
import { type RunSummary, runSubject } from '../engine/run.js';
import { nameOf, type Subject } from '../engine/submission.js';
import { Interruption } from '../errors.js';
import { ProgressDisplay } from './progress.js';
import { stopSignal } from './signals.js';
import { type CommonOptions, EXIT, printResult } from './support.js';
import { formatCount, formatDuration } from './text.js';

const STOP_WITHIN_MS = 1_500;
const HOW_TO_RESUME = 'Finished samples are stored. To resume, run the same command again.';

export async function followRun(subject: Subject, options: CommonOptions & RunOptions) {
  const display = new ProgressDisplay();
  const signal = stopSignal(STOP_WITHIN_MS, `\nInterrupted. ${HOW_TO_RESUME}\n`);
  let hasToldChanges = false;
  const tellChanges = (changes: string[]) => {
    if (!hasToldChanges && changes.length > 0) {
      const heading = `"${nameOf(subject)}" has changed since its last run. Every stored result is kept.`;
      display.note([heading, ...changes].join('\n  '));
    }
    hasToldChanges = true;
  };
  try {
    const summary = await runSubject(subject, {
      ...options,
      signal,
      onNotice: (message) => display.note(message),
      onProgress(status) {
        tellChanges(status.changes);
        display.show(status);
      },
    });
    display.clear();
    tellChanges(summary.changes);
    await (summary.files.length > 0
      ? printEnding(summary, options)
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

async function printEnding(summary: RunSummary, options: CommonOptions): Promise<void> {
  const { describeNotes, describeResults } = await import('./results-text.js');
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
