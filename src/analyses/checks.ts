// Checks, and parts of checks, that several analyses share.

import type { Problem } from '#errors';
import type { Material, Phases } from '#numerics/materials/material';
import type { Fineness } from '#numerics/solvers/refinement';

/** The matrix, then each family's material and coating, each with its field in the campaign. */
export function materialsWithPaths({ matrix, families }: Phases) {
  const placed: { material: Material; path: Problem['path'] }[] = [
    { material: matrix, path: ['matrix'] },
  ];
  families.forEach(({ material, coating }, family) => {
    placed.push({ material, path: ['particles', family, 'material'] });
    if (coating !== undefined) {
      placed.push({ material: coating, path: ['particles', family, 'coating', 'material'] });
    }
  });
  return placed;
}

export function checkFineness({ accuracy, resolution }: Fineness): Problem[] {
  if (accuracy === undefined || resolution === undefined) {
    return [];
  }
  const message = `give either resolution (${resolution}: one fixed grid) or accuracy (${accuracy}: refined until met), not both`;
  return [{ path: ['analysis', 'resolution'], message }];
}
