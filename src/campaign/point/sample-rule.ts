import { analysisOf } from '#analyses/registry';
import { matchName, nearestName } from '#formats/text/names';
import { sampleColumns } from '#sample/columns';
import type { Point, SampleRule } from '#spec/point';
import { summarizedColumns } from '#summary/columns';
import type { Column } from '#table';
import { refuse } from '../document/messages.js';
import type { Node } from '../document/tree.js';
import type { Sections } from '../schema/campaign-schema.js';

const DEFAULT_MIN = 8;
const DEFAULT_MAX = 200;

export function readSampleRule(given: Sections['samples'], tree: Node): SampleRule {
  if (typeof given === 'number') {
    return { min: given, max: given };
  }
  const fault = (key: string, message: string) =>
    refuse(tree, [{ path: ['samples', key], message }]);
  const min = given.min ?? Math.min(DEFAULT_MIN, given.max ?? DEFAULT_MAX);
  const max = given.max ?? Math.max(DEFAULT_MAX, min);
  if (max < min) {
    fault('max', `expected at least samples.min, which is ${min}`);
  }
  if (given.precision === undefined) {
    if (min !== max) {
      fault('precision', 'missing; give a share such as 0.5%, or a fixed number: samples: 30');
    }
    return { min, max };
  }
  if (min < 2) {
    fault(given.min ? 'min' : 'max', 'expected at least 2, since one sample has no interval');
  }
  return { min, max, precision: given.precision, of: given.of };
}

/** The result column that the point's `precision` applies to, in its standard spelling. */
export function precisionResult(point: Point, tree: Node): string {
  const resultsAmong = (columns: Column[]) =>
    columns.filter(({ isResult }) => isResult).map(({ name }) => name);
  const results = resultsAmong(summarizedColumns(sampleColumns(point)));
  const [first = 'packingRatio'] = resultsAmong(analysisOf(point).columns(point));
  const typed = point.samples.of ?? first;
  const name = matchName(typed, results);
  if (name === undefined) {
    const nearest = nearestName(typed, results);
    const hint = nearest ? `; did you mean ${nearest}?` : '';
    const message = `expected a result of this analysis: ${results.join(', ')}${hint}`;
    refuse(tree, [{ path: ['samples', 'of'], message }]);
  }
  return name ?? typed;
}
