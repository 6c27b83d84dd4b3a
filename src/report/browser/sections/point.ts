// One point in full: a sample of its cells, and all its results.

import { clamp } from '#numerics/math/scalars';
import type { MissingCell, ReportData, Result } from '#report/data';
import { cellView } from '../cell/view.js';
import { box, type Child, element, remark, table } from '../dom.js';
import type { PageSection, Panel } from '../panel.js';
import { describePoint, optionOf, resultLabel } from '../wording/names.js';
import { formatFixed, formatPercent, pluralize, typesetNumber } from '../wording/numbers.js';
import { estimateIn, labelWithUnit, unitFor } from '../wording/units.js';
import { featuredIn } from './results.js';

const VOIGT_INDICES = [1, 2, 3, 4, 5, 6];

const WHY_MISSING: Record<MissingCell, string> = {
  costly:
    'Making this cell again would have held the report up. “rvesweep report” takes more time for the cells, as much as its --cell-seconds allow.',
  large:
    'The report has no room for the particles of this cell. “rvesweep generate” writes it to a file.',
  numerics: 'This cell came from another version of the numerics, so it cannot be made again here.',
};

export const pointSection: PageSection = {
  id: 'point',
  title: 'One point',
  build(panel) {
    const { data } = panel;
    const options = data.n.map((_, point) => ({
      value: String(point),
      label: `${point}: ${describePoint(data.fields, point)}`,
    }));
    const point = Number(panel.select('point', 'Point', options));
    return [box('figures', cellOf(panel, point), box('numbers', ...numbersOf(panel, point)))];
  },
};

function cellOf({ data, figureWidth }: Panel, point: number): Child {
  const { details, cells, name } = data;
  if (point >= details.length && cells.length > 0) {
    return remark(`The report holds the cells of the first ${details.length} points only.`);
  }
  const shown = details[point]?.cell;
  if (shown === undefined || 'missing' in shown) {
    return shown && remark(WHY_MISSING[shown.missing]);
  }
  const cell = cells[shown.index];
  const caption = `Sample ${shown.sample}: ${pluralize(cell.particles.length, 'particle')} in a periodic box, cut at its faces.`;
  return cellView(cell, { width: figureWidth, caption, fileName: `${name}-cell-${point}` });
}

function numbersOf(panel: Panel, point: number): Child[] {
  const { data } = panel;
  const known = (results: Result[]) => results.filter(({ mean }) => mean[point] !== null);
  const [featured, all] = [known(featuredIn(data)), known(data.results)];
  if (all.length === 0) {
    return [remark('This point has no results.')];
  }
  const others = all.filter((result) => !featured.includes(result));
  const count = data.n[point];
  const models = modelTable(featured, point);
  return [
    resultTable(featured, point, count > 1 ? `Mean of ${pluralize(count, 'sample')}` : 'Value'),
    ...stiffnessMatrix(data, point),
    models && panel.collapsible('models', 'Models and bounds', models),
    others.length > 0 &&
      panel.collapsible(
        'others',
        pluralize(others.length, 'more result'),
        resultTable(others, point, 'Value'),
      ),
  ];
}

function resultTable(results: Result[], point: number, heading: string): HTMLElement {
  const rows = results.map((result) => {
    const unit = unitFor(result, result.mean);
    const { label, hint } = optionOf(result);
    return [
      element('span', { title: hint }, labelWithUnit(label, unit)),
      estimateIn(unit, result.mean[point], result.halfWidth[point]),
    ];
  });
  return table(['Result', heading], rows);
}

function modelTable(results: Result[], point: number): HTMLElement | false {
  const rows = results.flatMap((result) => {
    const unit = unitFor(result, result.mean);
    const mean = Number(result.mean[point]);
    return result.overlays.flatMap(({ label, lines }) => {
      const values = lines.flatMap((line) => line[point] ?? []);
      if (values.length === 0) {
        return [];
      }
      const deviation = (values[0] - mean) / Math.abs(mean);
      const row = [
        `${labelWithUnit(resultLabel(result), unit)}, ${label}`,
        values.map((value) => typesetNumber(value / unit.size, 5)).join(' to '),
        values.length === 1 && mean !== 0 && formatPercent(deviation),
      ];
      return [row];
    });
  });
  return rows.length > 0 && table(['Model', 'Value', 'Deviation'], rows);
}

function stiffnessMatrix({ results }: ReportData, point: number): Child[] {
  const entryAt = (i: number, j: number) =>
    results.find(({ name }) => name === `c${Math.min(i, j)}${Math.max(i, j)}`);
  const means = VOIGT_INDICES.map((i) =>
    VOIGT_INDICES.map((j) => entryAt(i, j)?.mean[point] ?? null),
  );
  const first = entryAt(1, 1);
  if (first === undefined || means.flat().includes(null)) {
    return [];
  }
  const unit = unitFor(first, means.flat());
  const largest = Math.max(...means.flat().map((mean) => Math.abs(Number(mean)))) / unit.size;
  const decimals = largest > 0 ? clamp(4 - Math.floor(Math.log10(largest)), 0, 8) : 0;
  const rows = means.map((row) =>
    row.map((mean) => formatFixed(Number(mean) / unit.size, decimals)),
  );
  return [
    element('h3', {}, labelWithUnit('Stiffness', unit)),
    box('matrix', table([], rows)),
    remark('Voigt form with engineering shear, in the order 11, 22, 33, 23, 13, 12.'),
  ];
}
