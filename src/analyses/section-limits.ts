// What all analyses on a fibre section share: what they refuse, what they cost, and their columns.

import type { Problem } from '#errors';
import { isVoid } from '#numerics/materials/material';
import { quadCount, type Section } from '#numerics/mesh/section/section';
import type { Fineness } from '#numerics/solvers/refinement';
import type { SectionMethod } from '#numerics/solvers/section/model';
import type { Point } from '#spec/point';
import { type Column, integerColumn, type Row } from '#table';
import type { Cost, Preview } from './analysis.js';

type SectionPoint = Point<{ type: string } & Fineness>;

/** For each quadrilateral of an elastic section of 64×64. Both grow slowly with the section. */
const QUAD_COST: Record<SectionMethod, Cost> = {
  fem: { seconds: 6e-5, bytes: 7e3 },
  fvdam: { seconds: 8e-5, bytes: 9e3 },
  rpim: { seconds: 4e-4, bytes: 4e4 },
};

/** A linear problem takes about 5 GB at these. */
const MAX_RESOLUTION: Record<SectionMethod, number> = { fem: 640, fvdam: 640, rpim: 320 };

/** In all the sections that refinement usually takes. */
const QUADS_PER_FIBRE = 1500;

export const SECTION_COLUMNS: Column[] = [
  integerColumn('nodes', 'Nodes of the finest mesh'),
  integerColumn('elements', 'Elements of the finest mesh'),
];

export function sectionValues(section: Section): Row {
  return { nodes: section.masters.length, elements: quadCount(section) };
}

/** The coupled problem has twice the unknowns, and so takes over four times the memory. */
export function maxResolution(type: string, method: SectionMethod): number {
  return MAX_RESOLUTION[method] / (type === 'magnetostriction' ? 2 : 1);
}

export function checkSection(
  point: SectionPoint,
  method: SectionMethod,
  { substitute }: Preview,
): Problem[] {
  const { recipe, phases, analysis } = point;
  const problems: Problem[] = [];
  const path = ['analysis', analysis.type === 'magnetostriction' ? 'type' : 'solver'];
  const subject = analysis.type === 'magnetostriction' ? analysis.type : `solver ${method}`;
  const other = recipe?.families.find(({ shape }) => shape !== 'fibre');
  if (substitute !== undefined) {
    const message = `${subject} needs a cell of fibres, and cannot take ${substitute.noun}`;
    problems.push({ path, message });
  } else if (other !== undefined) {
    problems.push({ path, message: `${subject} needs shape fibre, not ${other.shape}` });
  }
  const finest = maxResolution(analysis.type, method);
  if ((analysis.resolution ?? 0) > finest) {
    const message = `${analysis.type} by ${method} takes a resolution of at most ${finest}`;
    problems.push({ path: ['analysis', 'resolution'], message });
  }
  const isLoose = phases.families.some(
    ({ material, coating }) => coating !== undefined && isVoid(coating) && !isVoid(material),
  );
  if (isLoose && analysis.type !== 'conduction') {
    problems.push({ path, message: 'a fibre in a void coating is held by nothing' });
  }
  return problems;
}

/** Of one linear elastic solve. */
export function sectionCost({ recipe, analysis }: SectionPoint, method: SectionMethod): Cost {
  const fibres = recipe?.families.reduce((sum, { count }) => sum + (count ?? 2), 0) ?? 2;
  const tightness = Math.max(1, Math.sqrt(0.005 / (analysis.accuracy ?? 1)));
  const wanted = analysis.resolution
    ? Math.max(analysis.resolution ** 2, 60 * fibres)
    : QUADS_PER_FIBRE * fibres * tightness;
  const quads = Math.min(wanted, maxResolution(analysis.type, method) ** 2);
  const growth = (quads / 4096) ** 0.1;
  const { seconds, bytes } = QUAD_COST[method];
  return { seconds: seconds * quads * growth, bytes: bytes * quads * growth };
}
