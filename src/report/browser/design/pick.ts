// The menus with which a reader holds a factor at one level or draws a series for each.

import type { PointDetail } from '#report/data';
import type { Panel } from '../panel.js';
import { formatWhole } from '../wording/numbers.js';
import { type Factor, factorsOf, factorTitle, levelCount, levelLabel } from './factors.js';
import { defaultSelection, describeHeld, type Selection, seriesOf, subsample } from './series.js';

/** One point's detail, as a series of its own. */
export interface PickedPoint<Item> {
  label: string;
  point: number;
  item: Item;
}

const DEFAULT_POINTS = 8;
const MAX_POINTS = 20;

export function pickLevels(panel: Panel, initial: Selection): Selection {
  const chosen = [...initial].map(([factor, defaultLevel]): [Factor, number | 'all'] => {
    const levels = factor.firstPoints.map((_, level) => ({
      value: String(level),
      label: levelLabel(factor, level),
    }));
    const options = [{ value: 'all', label: `all ${levelCount(factor)}` }, ...levels];
    const value = panel.select(factor.key, factorTitle(factor), options, String(defaultLevel));
    return [factor, value === 'all' ? value : Number(value)];
  });
  return new Map(chosen);
}

/** A few of the points that have such a detail. Undefined, and no menus, if none has. */
export function pickPoints<Item>(panel: Panel, itemOf: (detail: PointDetail) => Item | undefined) {
  const { details, totals } = panel.data;
  const fields = panel.data.fields.map((field) => ({
    ...field,
    values: field.values.slice(0, details.length),
  }));
  const items = details.map(itemOf);
  const eligible = [...items.keys()].filter((point) => items[point] !== undefined);
  if (eligible.length === 0) {
    return undefined;
  }
  const initial = defaultSelection(factorsOf(fields, details.length), DEFAULT_POINTS);
  if (initial.size > 0 && ![...initial.values()].includes('all')) {
    initial.set([...initial.keys()][0], 'all');
  }
  const selection = pickLevels(panel, initial);
  const matching = seriesOf(selection, eligible);
  const shown = subsample(matching, matching.length > MAX_POINTS ? DEFAULT_POINTS : MAX_POINTS);
  const remarks = [
    matching.length === 0 && 'No point with these values has such data.',
    shown.length < matching.length && `${shown.length} of ${matching.length} points are drawn.`,
    details.length < totals.points &&
      `The report holds these for the first ${formatWhole(details.length)} points; the tables have all.`,
  ];
  const picked = shown.map(({ label, points: [point] }) => ({
    label,
    point,
    item: items[point] as Item,
  }));
  return { picked, held: describeHeld(selection, fields), remarks };
}
