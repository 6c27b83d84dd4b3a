// Values that are valid but more often a slip of the unit than meant.

import { materialsWithPaths } from '#analyses/checks';
import type { Problem } from '#errors';
import { dropRoundoff, parseNumber } from '#formats/text/numbers';
import {
  type AxialProperty,
  isIsotropic,
  type Material,
  type Phases,
} from '#numerics/materials/material';
import { roundTo } from '#numerics/math/scalars';
import { hasUnit } from '#spec/field-types';
import { type Node, nodeAt, type Path } from '../document/tree.js';

/** One step between the usual prefixes. */
const SUSPECT_CONTRAST = 1000;
const SUSPECT_EXPANSION = 0.01;
const TOLERANCES = [
  ['analysis', 'accuracy'],
  ['samples', 'precision'],
];
const SUSPECT_TOLERANCE = 0.1;

/** `accuracy: 0.5` is 50 %, which is valid but seldom wanted. */
export function implausibleTolerances(tree: Node): Problem[] {
  return TOLERANCES.flatMap((path) => {
    const typed = nodeAt(tree, path)?.value;
    const value = typed === undefined || hasUnit(typed) ? 0 : (parseNumber(String(typed)) ?? 0);
    if (value < SUSPECT_TOLERANCE) {
      return [];
    }
    return {
      path,
      message: `this is read as ${dropRoundoff(100 * value)}%; if you mean ${value}%, write so`,
    };
  });
}

export function implausibleMaterials(phases: Phases): Problem[] {
  const placed = materialsWithPaths(phases);
  return placed.flatMap(({ material, path }) => unitWarnings(material, phases.matrix, path));
}

function unitWarnings(material: Material, matrix: Material, path: Path): Problem[] {
  const problems: Problem[] = [];
  const ratio = youngOf(material) / youngOf(matrix);
  const contrast = Math.max(ratio, 1 / ratio);
  if (Number.isFinite(contrast) && contrast >= SUSPECT_CONTRAST) {
    const comparison = `${roundTo(contrast, 3)} times ${ratio > 1 ? 'stiffer' : 'softer'}`;
    const advice = 'check the units. Such a stiffness contrast also makes solves slow';
    problems.push({ path, message: `this is ${comparison} than the matrix: ${advice}` });
  }
  if (largest(material.cte ?? 0) > SUSPECT_EXPANSION) {
    const message = 'this is over 1% for each kelvin; 70 ppm/K is 70e-6 /K';
    problems.push({ path: [...path, 'cte'], message });
  }
  return problems;
}

function youngOf({ elasticity }: Material): number {
  if (elasticity === undefined) {
    return 0;
  }
  return isIsotropic(elasticity) ? elasticity.E : elasticity.EL;
}

function largest(property: AxialProperty): number {
  return typeof property === 'number'
    ? Math.abs(property)
    : Math.max(largest(property.L), largest(property.T));
}
