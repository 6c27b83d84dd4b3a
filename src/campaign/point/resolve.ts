import { analysisOf } from '#analyses/registry';
import { InputError } from '#errors';
import { sampleColumns } from '#sample/columns';
import type { Campaign, Point } from '#spec/point';
import { summaryColumns } from '#summary/columns';
import type { Value } from '#table';
import { describeProblem, excerpt, formatNode } from '../document/messages.js';
import { formatPath, isAbsent, type Node, nodeAt } from '../document/tree.js';
import type { Axis } from '../sweep/axis.js';
import {
  type SweptField,
  sweptColumns,
  sweptFields,
  sweptRow,
  sweptValues,
} from '../sweep/columns.js';
import { unusedProportions } from './geometry-section.js';
import { PointReader, type ReaderOptions } from './reader.js';
import { StressUnits } from './stress-units.js';

/** Kept from swept fields whatever the command, so that a field's column has one name in all. */
const TABLE_COLUMNS = [
  'point',
  'sample',
  'candidate',
  'candidates',
  'step',
  'minGap',
  'confidence',
];

export async function resolvePoints(
  trees: Iterable<Node>,
  axes: Axis[],
  options: ReaderOptions,
): Promise<Omit<Campaign, 'name' | 'document'>> {
  const fields = sweptFields(axes);
  const reader = new PointReader(options);
  const units = new StressUnits();
  const points: Point[] = [];
  const values: Value[][] = [];
  let lastTree = options.written;
  for (const tree of trees) {
    lastTree = tree;
    const point = await reader.read(tree, points.length).catch((error: unknown) => {
      throw withPointNamed(error, tree, points.length, fields);
    });
    units.add(tree, point.analysis.type);
    points.push(point);
    values.push(sweptValues(tree, fields));
  }
  const columns = sweptColumns(fields, takenNames(points, options));
  for (const point of points) {
    point.swept = sweptRow(columns, values[point.index]);
  }
  const { bareModuli, warnings } = units.conclude();
  const unused = unusedProportions(lastTree, points).map((problem) =>
    describeProblem(lastTree, problem),
  );
  warnings.push(...reader.warnings, ...unused, ...repeatWarnings(values));
  return { sweptColumns: columns, bareModuli, warnings, points };
}

/** A fault at the first point of a grid is most likely the file's own, so it needs no point named. */
function withPointNamed(error: unknown, tree: Node, index: number, fields: SweptField[]): unknown {
  if (!(error instanceof InputError) || (index === 0 && isAbsent(nodeAt(tree, ['points'])))) {
    return error;
  }
  const settings = fields.flatMap(({ path }) => {
    const node = nodeAt(tree, path);
    return isAbsent(node) || node.entries
      ? []
      : `${formatPath(path)} = ${excerpt(formatNode(node))}`;
  });
  return new InputError(`${error.message}\n  at point ${index}: ${settings.join(', ')}`);
}

function takenNames(points: Point[], { needs }: ReaderOptions): string[] {
  const isAnalysed = needs === 'all' || needs === 'materials';
  const oneOfEachType = new Map(points.map((point) => [point.analysis.type, point]));
  const columns = [...(isAnalysed ? oneOfEachType.values() : [])].flatMap((point) => {
    const details = Object.values(analysisOf(point).detailColumns?.(point) ?? {});
    const samples = sampleColumns(point);
    return [...samples, ...summaryColumns(point, samples), ...details.flat()];
  });
  return [...TABLE_COLUMNS, ...columns.map(({ name }) => name)];
}

function repeatWarnings(values: Value[][]): string[] {
  const firstIndex = new Map<string, number>();
  for (const [index, row] of values.entries()) {
    const key = JSON.stringify(row);
    if (firstIndex.has(key)) {
      return [
        `points ${firstIndex.get(key)} and ${index} have the same values, so the same results`,
      ];
    }
    firstIndex.set(key, index);
  }
  return [];
}
