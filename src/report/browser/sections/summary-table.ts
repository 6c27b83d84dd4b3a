import type { SweptColumn } from '#report/data';
import { button, remark, table } from '../dom.js';
import type { PageSection } from '../panel.js';
import {
  capitalized,
  fieldLabel,
  fieldUnit,
  fieldValue,
  hasParts,
  intervalName,
  resultLabel,
} from '../wording/names.js';
import { formatPercent, formatWhole } from '../wording/numbers.js';
import { estimateIn, labelWithUnit, unitFor } from '../wording/units.js';
import { featuredIn } from './results.js';

const ROWS_PER_PAGE = 50;

interface TableColumn {
  heading: string;
  cellAt(point: number): string;
}

export const summarySection: PageSection = {
  id: 'summary',
  title: 'All points',
  build(panel) {
    const { data, page } = panel;
    const { fields, n, nFailed, discretizationError } = data;
    if (n.length === 1) {
      return undefined;
    }
    const columns: TableColumn[] = [
      ...fields.flatMap((field) => fieldColumn(field, fields)),
      {
        heading: 'Samples',
        cellAt: (point) =>
          formatWhole(n[point]) +
          (nFailed[point] ? ` (${formatWhole(nFailed[point])} failed)` : ''),
      },
      ...featuredIn(data).map((result) => {
        const unit = unitFor(result, result.mean);
        return {
          heading: labelWithUnit(resultLabel(result), unit),
          cellAt: (point: number) => estimateIn(unit, result.mean[point], result.halfWidth[point]),
        };
      }),
    ];
    if (discretizationError.some((error) => error !== null)) {
      const format = (error: number | null) => (error === null ? '–' : formatPercent(error));
      columns.push({
        heading: 'Discretization error',
        cellAt: (point) => format(discretizationError[point]),
      });
    }
    const first = Number(panel.select('page', 'Points', pagesOf(n.length)));
    const points = [...n.keys()].slice(first, first + ROWS_PER_PAGE);
    const rows = points.map((point) => [
      button(String(point), () => page.showPoint(point)),
      ...columns.map(({ cellAt }) => cellAt(point)),
    ]);
    return [
      table(['Point', ...columns.map(({ heading }) => heading)], rows),
      remark(
        n.some((count) => count > 1) && `± is the half-width of the ${intervalName(data)}.`,
        'A point’s number leads to all that is known of it.',
      ),
    ];
  },
};

/** A mapping is left to the columns of its parts. */
function fieldColumn(field: SweptColumn, fields: SweptColumn[]): TableColumn[] {
  const isSplit = hasParts(field, fields);
  const isInParts = (point: number) => isSplit && String(field.values[point]).startsWith('{');
  if (field.values.every((_, point) => isInParts(point))) {
    return [];
  }
  const heading = labelWithUnit(capitalized(fieldLabel(field)), fieldUnit(field));
  return [{ heading, cellAt: (point) => (isInParts(point) ? '…' : fieldValue(field, point)) }];
}

function pagesOf(pointCount: number) {
  return Array.from({ length: Math.ceil(pointCount / ROWS_PER_PAGE) }, (_, page) => {
    const first = page * ROWS_PER_PAGE;
    const last = Math.min(first + ROWS_PER_PAGE, pointCount) - 1;
    return { value: String(first), label: `${first} to ${last}` };
  });
}
