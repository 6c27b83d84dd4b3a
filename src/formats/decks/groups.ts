import { MATRIX_PHASE, particlePhase } from '../../materials/material.js';

/** `matrix`, `particles_0`, `coating_0`, `particles_1` …, after the families. */
export function phaseName(phase: number): string {
  if (phase === MATRIX_PHASE) {
    return 'matrix';
  }
  const family = Math.floor((phase - 1) / 2);
  return `${phase === particlePhase(family) ? 'particles' : 'coating'}_${family}`;
}

/** The items that share each key, by rising key. */
export function groupsOf(items: Iterable<number>, keyOf: (item: number) => number) {
  const groups = new Map<number, number[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return new Map([...groups].sort(([a], [b]) => a - b));
}
