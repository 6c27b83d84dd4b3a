// A point's mean tensors as a material for Abaqus.

import { InputError } from '#errors';
import { materialCard } from '#formats/decks/card';
import { readArrow } from '#formats/tables/read';
import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import { isPositiveDefinite } from '#numerics/math/eigen';
import { type Matrix, matrixOf } from '#numerics/math/matrices';
import type { Row } from '#table';

export interface PointCard {
  point: number;
  samples: number;
  card: string;
  warnings: string[];
}

/** `summaryPath` is a campaign's summary.arrow. `point` may be left out if there is only one. */
export async function pointCard(
  summaryPath: string,
  name: string,
  point?: number,
): Promise<PointCard> {
  const { row, unit } = await summaryRow(summaryPath, name, point);
  const [index, samples] = [Number(row.point), Number(row.n)];
  const stiffness = meanTensor(row, 'c', 6);
  const conductivity = meanTensor(row, 'k', 3);
  const tensor = stiffness ?? conductivity;
  if (tensor === undefined) {
    const cause =
      samples === 0
        ? 'none of its samples is done and ok'
        : 'it needs an elastic or a conduction analysis';
    throw new InputError(`Point ${index} of ${name} has no mean tensor: ${cause}.`);
  }
  const warnings = [
    ...(row.stoppedBy === null ? ['the point is not finished, so its mean will still change'] : []),
    ...(Number(row.nFailed) > 0 ? [`${row.nFailed} of its samples failed and are left out`] : []),
    ...(isPositiveDefinite(tensor) ? [] : ['the tensor is not positive definite, as Abaqus needs']),
    ...(row.warning ? [String(row.warning)] : []),
  ];
  const expansion =
    row.cte11Mean == null ? undefined : COMPONENT_NAMES.map((ij) => Number(row[`cte${ij}Mean`]));
  const notes = [
    `Campaign ${name}, point ${index}: the mean of ${samples} sample${samples === 1 ? '' : 's'}.`,
    ...sweptValues(row),
    stiffness
      ? `Stiffness in ${unit}; components 11 22 33 12 13 23 with engineering shear.`
      : 'Conductivity in W/(m K): k11, k12, k22, k13, k23, k33.',
    ...(expansion
      ? [
          'Expansion in 1/K. Its last three values give engineering shear, as in Abaqus; halve them for CalculiX.',
        ]
      : []),
    "Give the section an *ORIENTATION with the cell's axes.",
    ...warnings.map((warning) => `Warning: ${warning}`),
  ];
  const card = materialCard({
    name: `${name}_${index}`,
    notes,
    stiffness,
    expansion,
    conductivity,
  });
  return { point: index, samples, card, warnings };
}

async function summaryRow(path: string, name: string, point: number | undefined) {
  const table = await readArrow(path);
  const points = Array.from(table.getChild('point') ?? [], Number);
  const choices = points.length === 1 ? 'only point 0' : `points 0 to ${points.length - 1}`;
  if (point === undefined && points.length > 1) {
    throw new InputError(`${name} has ${choices}. Choose one with --point.`);
  }
  const place = points.indexOf(point ?? 0);
  if (place < 0) {
    throw new InputError(`${name} has no point ${point ?? 0}: it has ${choices}.`);
  }
  const stiffnessField = table.schema.fields.find((field) => field.name === 'c11Mean');
  return { row: table.get(place)?.toJSON() as Row, unit: stiffnessField?.metadata.get('unit') };
}

/** The swept fields stand between `point` and `n`. */
function sweptValues(row: Row): string[] {
  const names = Object.keys(row);
  const swept = names.slice(1, names.indexOf('n')).filter((name) => row[name] !== null);
  return swept.map((name) => `${name} = ${row[name]}`);
}

function meanTensor(row: Row, prefix: string, order: number): Matrix | undefined {
  const mean = (i: number, j: number) =>
    row[`${prefix}${Math.min(i, j) + 1}${Math.max(i, j) + 1}Mean`];
  return typeof mean(0, 0) === 'number' ? matrixOf(order, (i, j) => Number(mean(i, j))) : undefined;
}
