// The estimates for a terminal: a line for each point and model, then why any are missing.

import { withDefaultModels } from '#operations/estimate';
import type { Campaign, Point } from '#spec/point';
import { reasonName, slotsOf } from '#summary/models/columns';
import { modelsOf } from '#summary/models/list';
import type { Model } from '#summary/models/model';
import { physicsOf } from '#summary/models/physics';
import type { Column, Row, Value } from '#table';
import { formatTable, formatValue } from './format.js';

/** The rest are in the JSON. */
const SHOWN = 'bulk shear young poisson e1 e2 g12 g23 cte11 cte22 conductivity k11 k22'.split(' ');

interface Line {
  point: Point;
  model: string;
  /** By quantity. */
  cells: Map<string, { column: Column; value: Value }>;
}

export function formatEstimates(campaign: Campaign, rows: Row[]): string {
  const lines: Line[] = [];
  const notes = new Set<string>();
  campaign.points.map(withDefaultModels).forEach((point, index) => {
    for (const model of modelsOf(point)) {
      lines.push(...linesOf(point, model, rows[index]));
      const reason = rows[index][reasonName(model)];
      if (reason !== null) {
        notes.add(`${model.name}: ${reason}`);
      }
    }
  });
  const table = formatLines(
    campaign,
    lines.filter(({ cells }) => cells.size > 0),
  );
  return [table, [...notes].join('\n')].filter(Boolean).join('\n\n');
}

function linesOf(point: Point, model: Model, row: Row): Line[] {
  const slots = physicsOf(point)
    .flatMap((physics) => slotsOf(model, physics, point))
    .filter(({ value }) => row[value.name] !== null);
  return (model.variants ?? ['']).map((word, variant) => ({
    point,
    model: `${model.name} ${word.toLowerCase()}`.trim(),
    cells: new Map(
      slots
        .filter((slot) => slot.variant === variant)
        .map(({ quantity, value }) => [quantity, { column: value, value: row[value.name] }]),
    ),
  }));
}

function formatLines({ sweptColumns, bareModuli }: Campaign, lines: Line[]): string {
  if (lines.length === 0) {
    return '';
  }
  const quantities = SHOWN.flatMap((name) => {
    const column = lines.find(({ cells }) => cells.has(name))?.cells.get(name)?.column;
    return column === undefined ? [] : [{ ...column, name }];
  });
  const heading = ({ name, unit }: Column) => {
    const isPlain = unit === '' || unit === '1' || (unit === 'Pa' && bareModuli);
    return isPlain ? name : `${name} (${unit === 'Pa' ? 'GPa' : unit})`;
  };
  const cell = ({ unit }: Column, value: Value | undefined) =>
    formatValue(typeof value === 'number' && unit === 'Pa' && !bareModuli ? value / 1e9 : value);
  return formatTable([
    [...sweptColumns.map(heading), 'model', ...quantities.map(heading)],
    ...lines.map(({ point, model, cells }) => [
      ...sweptColumns.map((column) => cell(column, point.swept[column.name])),
      model,
      ...quantities.map((column) => cell(column, cells.get(column.name)?.value)),
    ]),
  ]);
}
