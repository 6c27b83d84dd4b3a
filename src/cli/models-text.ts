// For a terminal: how far each mean-field model lies from the simulated means.

import type { Table } from 'apache-arrow';
import { formatTable } from './text.js';

const REASON = 'Reason';
const MOST_REASONS_OF_A_MODEL = 2;

/** `results` are columns of the samples. Empty for a campaign without models. */
export function describeModels(summary: Table, results: string[]): string[] {
  const names = summary.schema.fields.map(({ name }) => name);
  const suffixes = results.map((name) => `${name[0].toUpperCase()}${name.slice(1)}Deviation`);
  const models = new Set(names.flatMap((name) => suffixes.flatMap((end) => stemOf(name, end))));
  const rows = [...models].flatMap((model) => {
    const ranges = suffixes.map((suffix) => formatRange(valuesOf<number>(summary, model + suffix)));
    return ranges.some(Boolean) ? [[spelled(model), ...ranges.map((range) => range || '-')]] : [];
  });
  const table = rows.length === 0 ? [] : [formatTable([['model less mean', ...results], ...rows])];
  const reasons = names
    .flatMap((name) => stemOf(name, REASON))
    .flatMap((model) =>
      [...new Set(valuesOf<string>(summary, model + REASON))]
        .slice(0, MOST_REASONS_OF_A_MODEL)
        .map((reason) => `${spelled(model)}: ${reason}`),
    );
  return [...table, ...reasons];
}

function stemOf(name: string, suffix: string): string[] {
  return name.endsWith(suffix) ? [name.slice(0, -suffix.length)] : [];
}

/** As the campaign file spells it. */
function spelled(model: string): string {
  return model.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

function valuesOf<Kind>(summary: Table, name: string): Kind[] {
  return [...(summary.getChild(name) ?? [])].filter((value) => value !== null);
}

function formatRange(deviations: number[]): string {
  if (deviations.length === 0) {
    return '';
  }
  deviations.sort((first, second) => first - second);
  const ends = [deviations[0], deviations[deviations.length - 1]].map(formatDeviation);
  return [...new Set(ends)].join(' to ');
}

export function formatDeviation(share: number): string {
  return `${share < 0 ? '-' : '+'}${Math.abs(100 * share).toFixed(2)}%`;
}
