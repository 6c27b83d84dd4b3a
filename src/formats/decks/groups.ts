import { familyOf, isParticlePhase, MATRIX_PHASE } from '#numerics/materials/material';
import { groupBy } from '#numerics/math/collections';

/** `matrix`, `particles_0`, `coating_0`, `particles_1` …, after the families. */
export function phaseName(phase: number): string {
  if (phase === MATRIX_PHASE) {
    return 'matrix';
  }
  return `${isParticlePhase(phase) ? 'particles' : 'coating'}_${familyOf(phase)}`;
}

/** The items that share each key, by rising key. */
export function groupsOf(items: Iterable<number>, keyOf: (item: number) => number) {
  return new Map([...groupBy(items, keyOf)].sort(([a], [b]) => a - b));
}
