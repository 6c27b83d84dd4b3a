// How fine the finite-element solver's first mesh is, what it costs, and what is refused.

import type { Point } from '../../campaign/campaign.js';
import type { Problem } from '../../errors.js';
import type { MeshOptions } from '../../mesh/tetra/options.js';
import type { Cost } from '../analysis.js';
import type { LinearSettings } from './solver.js';

export function meshOptionsOf({ resolution }: LinearSettings): MeshOptions {
  return resolution === undefined ? {} : { elements: resolution };
}

export function checkFem({ image }: Point<LinearSettings>): Problem[] {
  const message = 'solver fem needs a cell of particles, and cannot take an image';
  return image === undefined ? [] : [{ path: ['analysis', 'solver'], message }];
}

function firstElements({ recipe, analysis }: Point<LinearSettings>): number {
  const count = recipe?.families.reduce((sum, family) => sum + (family.count ?? 2), 0) ?? 2;
  return Math.max(analysis.resolution ?? 0, 5000, 2000 * count);
}

export function meshingCost(point: Point<LinearSettings>): Cost {
  return { seconds: 5e-5 * firstElements(point), bytes: 1e3 * firstElements(point) };
}

export function solvingCost(point: Point<LinearSettings>): Cost {
  return { seconds: 2e-4 * firstElements(point), bytes: 1e4 * firstElements(point) };
}
