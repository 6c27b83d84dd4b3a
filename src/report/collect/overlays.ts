// The columns that each result is compared with.

import { slotsOf } from '../../analyses/models/columns.js';
import { modelsOf } from '../../analyses/models/list.js';
import type { Model } from '../../analyses/models/model.js';
import { physicsOf } from '../../analyses/models/physics.js';
import type { Point } from '../../campaign/campaign.js';
import type { Column } from '../../table.js';

/** By result, then by label: the summary's column for each line. */
export type OverlayColumns = Map<string, Map<string, string[]>>;

/** The dilute analysis gives `eshelbyA0` as the exact value of `a0`. */
const EXACT_PREFIX = 'eshelby';

export function isExactValue({ name }: Column): boolean {
  return name.startsWith(EXACT_PREFIX);
}

export function overlayColumns(points: Point[], results: Column[]): OverlayColumns {
  const overlays: OverlayColumns = new Map();
  const add = (result: string, label: string, line: number, column: string) => {
    const byLabel = overlays.get(result) ?? new Map<string, string[]>();
    const lines = byLabel.get(label) ?? [];
    lines[line] = column;
    overlays.set(result, byLabel.set(label, lines));
  };
  for (const { name } of results.filter(isExactValue)) {
    add(name.slice(EXACT_PREFIX.length).toLowerCase(), 'Eshelby (exact)', 0, `${name}Mean`);
  }
  for (const point of points) {
    for (const model of modelsOf(point)) {
      const label = modelLabel(model);
      for (const slot of physicsOf(point).flatMap((physics) => slotsOf(model, physics, point))) {
        add(slot.quantity, label, slot.variant, slot.value.name);
      }
    }
  }
  return overlays;
}

/** `the Mori-Tanaka estimate` becomes `Mori-Tanaka`, and a bound with two sides becomes `bounds`. */
export function modelLabel({ title }: Model): string {
  const label = title.replace(/^the | estimate$/g, '').replace(/bound$/, 'bounds');
  return label[0].toUpperCase() + label.slice(1);
}
