// The top of a report: what was studied, and how far to trust it.

import type { ReportData } from '#report/data';
import { isVaried } from '../design/factors.js';
import { box, element } from '../dom.js';
import { capitalized, fieldLabel, hasParts, intervalName, resultLabel } from '../wording/names.js';
import { extentOf, formatList, formatPercent, formatWhole } from '../wording/numbers.js';

const SUBJECTS: Record<string, string> = {
  elastic: 'effective stiffness',
  conduction: 'effective conductivity',
  dilute: 'concentration tensor of a single particle',
  loading: 'response to a load',
  graded: 'response of a graded composite',
  magnetostriction: 'response to a magnetic field',
  none: 'geometry of the cells',
};

const SOLVERS: Record<string, string> = {
  voxel: 'voxel',
  fem: 'finite-element',
  rpim: 'RPIM',
  fvdam: 'FVDAM',
};

export function heading(data: ReportData): HTMLElement {
  return element(
    'header',
    {},
    element('h1', {}, data.name),
    element('p', { className: 'lead' }, describeStudy(data)),
    box('tiles', ...countTiles(data), intervalTile(data), discretizationTile(data)),
  );
}

function describeStudy({ analyses, solvers, shapes, fields }: ReportData): string {
  const subject = formatList(analyses.map((type) => SUBJECTS[type] ?? type));
  const varied = fields.filter(isVaried);
  const swept = varied.filter((field) => !varied.some((other) => hasParts(other, [field])));
  const methods = formatList(solvers.map((solver) => SOLVERS[solver] ?? solver));
  return [
    capitalized(subject) +
      (swept.length > 0 ? ` against ${formatList(swept.map(fieldLabel))}` : ''),
    shapes.length === 1 && `Particle shape: ${shapes[0]}`,
    solvers.length > 0 && `Computed by the ${methods} solver${solvers.length > 1 ? 's' : ''}`,
  ]
    .filter(Boolean)
    .map((sentence) => `${sentence}.`)
    .join(' ');
}

function tile(value: string, label: string, tone = ''): HTMLElement {
  return box(`tile ${tone}`.trim(), element('strong', {}, value), element('span', {}, label));
}

function countTiles({ totals: { points, samples, done, failed } }: ReportData): HTMLElement[] {
  return [
    tile(formatWhole(points), points === 1 ? 'design point' : 'design points'),
    done < samples
      ? tile(`${formatWhole(done)} of ${formatWhole(samples)}`, 'samples so far', 'warning')
      : tile(formatWhole(done), done === 1 ? 'sample' : 'samples'),
    failed > 0 ? tile(formatWhole(failed), 'failed, and left out', 'failure') : tile('0', 'failed'),
  ];
}

function intervalTile(data: ReportData): HTMLElement | false {
  const result = data.results.find(({ name }) => name === data.featured[0]);
  const shares = result?.halfWidth.map((halfWidth, point) => {
    const mean = result.mean[point];
    return halfWidth !== null && mean ? halfWidth / Math.abs(mean) : null;
  });
  const [, widest] = extentOf(shares ?? []);
  return (
    result !== undefined &&
    widest >= 0 &&
    tile(`± ${formatPercent(widest)}`, `${resultLabel(result)}: widest ${intervalName(data)}`)
  );
}

function discretizationTile({ discretizationError, solvers, n }: ReportData): HTMLElement | false {
  const [, largest] = extentOf(discretizationError);
  if (largest >= 0) {
    const isPartial = discretizationError.some((error, point) => error === null && n[point] > 0);
    const label = `largest discretization error${isPartial ? ', where estimated' : ' (estimated)'}`;
    return tile(formatPercent(largest), label);
  }
  const isSolved = solvers.length > 0 && n.some((count) => count > 0);
  return isSolved && tile('unknown', 'discretization error: a fixed grid gives no estimate');
}
