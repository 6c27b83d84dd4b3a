import type { ShapeName } from '#numerics/geometry/cell';
import { hasAxis, type Phases } from '#numerics/materials/material';
import type { Point } from '#spec/point';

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
