import type { Point } from '../../campaign/campaign.js';
import type { ShapeName } from '../../geometry/cell.js';
import { isIsotropic, type Material, type Phases } from '../../materials/material.js';

/** Whether the particles' forms, orientations or materials single out directions of the cell. */
export function hasDirections({ recipe, phases }: Point): boolean {
  const isDirected = (recipe?.families ?? []).some(
    ({ shape, orientation }, family) =>
      shape === 'fibre' ||
      (orientation !== 'random' && !isPlainSphere(shape, phases.families[family])),
  );
  return isDirected || hasAxis(phases.matrix);
}

/** Whether the particle is the same however it is turned. */
export function isPlainSphere(
  shape: ShapeName,
  { material, coating }: Phases['families'][number],
): boolean {
  return shape === 'sphere' && !hasAxis(material) && !hasAxis(coating ?? {});
}

function hasAxis({ elasticity, cte, conductivity }: Material): boolean {
  const isTransverse = elasticity !== undefined && !isIsotropic(elasticity);
  return isTransverse || typeof cte === 'object' || typeof conductivity === 'object';
}
