// The menus with which a reader holds factors or spreads them into series.

import type { PointDetail } from '../../data.js';
import type { Panel } from '../panel.js';
import { formatWhole } from '../wording/numbers.js';
import { type Factor, factorsOf, factorTitle, levelCount, levelLabel } from './factors.js';
import { describeHeld, type Selection, seriesOf, spreadOut, usualSelection } from './series.js';

/** One point's detail, as a series of its own. */
export interface Picked<Item> {
  label: string;
  point: number;
  item: Item;
}

const USUAL_POINTS = 8;
const MOST_POINTS = 20;

export function pickLevels(panel: Panel, usual: Selection): Selection {
  const chosen = [...usual].map(([factor, usualLevel]): [Factor, number | 'all'] => {
    const levels = factor.firstPoints.map((_, level) => ({
      value: String(level),
      label: levelLabel(factor, level),
    }));
    const options = [{ value: 'all', label: `all ${levelCount(factor)}` }, ...levels];
    const value = panel.select(factor.key, factorTitle(factor), options, String(usualLevel));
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
  const usual = usualSelection(factorsOf(fields, details.length), USUAL_POINTS);
  if (usual.size > 0 && ![...usual.values()].includes('all')) {
    usual.set([...usual.keys()][0], 'all');
  }
  const selection = pickLevels(panel, usual);
  const matching = seriesOf(selection, eligible);
  const shown = spreadOut(matching, matching.length > MOST_POINTS ? USUAL_POINTS : MOST_POINTS);
  const remarks = [
    matching.length === 0 && 'No point with these values has such data.',
    shown.length < matching.length && `${shown.length} of ${matching.length} points are drawn.`,
    details.length < totals.points &&
      `The report holds these for the first ${formatWhole(details.length)} points; the tables have all.`,
  ];
  return {
    picked: shown.map(
      ({ label, points: [point] }): Picked<Item> => ({ label, point, item: items[point] as Item }),
    ),
    held: describeHeld(selection, fields),
    remarks,
  };
}
