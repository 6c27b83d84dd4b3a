import type { Problem } from '#errors';
import { proportionsOf } from '#numerics/geometry/form';
import { SHAPES } from '#numerics/geometry/shapes/index';
import { surveyProfile } from '#numerics/math/profile';
import { roundTo, sumOf } from '#numerics/math/scalars';
import { presentFamilies } from '../recipe/crowding.js';
import { isFibreLattice, isLattice, latticeRepeats } from '../recipe/lattice.js';
import { countOf, formAt } from '../recipe/population.js';
import type { FamilyRecipe, Filter, Recipe } from '../recipe/recipe.js';
import { inUnitBox } from '../state/packing.js';
import { filterProblems } from './filter.js';
import { roomProblems } from './room.js';

/** The longest edge of a box over its shortest. */
const MAX_ELONGATION = 1e6;

/**
 * What makes a request impossible, each with its limit. Where no cell is to be made
 * (`needsCount` is false), particles need not fit in one.
 */
export function checkGeometry(
  recipe: Recipe,
  filter?: Filter,
  { needsCount = true } = {},
): Problem[] {
  const { families } = recipe;
  const always = [() => families.flatMap(shapeProblems), () => totalProblems(families)];
  const forCells = [
    () => boxProblems(recipe),
    () => families.flatMap(familyProblems),
    () => latticeProblems(recipe),
    () => roomProblems(inUnitBox(recipe)),
    () => (filter ? filterProblems(inUnitBox(recipe), filter) : []),
  ];
  // Each check relies on those before it.
  for (const check of needsCount ? [...always, ...forCells] : always) {
    const problems = check();
    if (problems.length > 0) {
      return problems;
    }
  }
  return [];
}

function problemAt(family: number, field: string, message: string): Problem[] {
  return [{ path: ['particles', family, field], message }];
}

function shapeProblems(family: FamilyRecipe, index: number): Problem[] {
  const faultAt = (share: number) =>
    SHAPES[family.shape].fault?.(proportionsOf(formAt(family, share)));
  const fault = faultAt(0) ?? faultAt(1);
  return fault ? problemAt(index, fault.field, fault.message) : [];
}

function totalProblems(families: FamilyRecipe[]): Problem[] {
  const total = sumOf(families, (family) => family.volumeFraction);
  const rounded = roundTo(total, 10);
  const message = `the families' fractions add up to ${rounded}; together they cannot exceed 1`;
  return rounded > 1 ? problemAt(families.length - 1, 'volumeFraction', message) : [];
}

function boxProblems({ size }: Recipe): Problem[] {
  const message = `the longest edge may be at most ${MAX_ELONGATION} times the shortest`;
  const isTooLong = Math.max(...size) > MAX_ELONGATION * Math.min(...size);
  return isTooLong ? [{ path: ['cell', 'size'], message }] : [];
}

function familyProblems(family: FamilyRecipe, index: number): Problem[] {
  const { shape, volumeFraction, orientation, profile, profileAxis = 'x' } = family;
  const count = countOf(family);
  if (profile !== undefined && surveyProfile(profile, 1).least < -1e-12) {
    return problemAt(index, 'profile', 'the profile must not fall below 0');
  }
  if (volumeFraction === 0) {
    return [];
  }
  if (count === 0) {
    return problemAt(index, 'count', `a fraction of ${volumeFraction} needs at least one particle`);
  }
  if (profile !== undefined && !(surveyProfile(profile, 1).mean > 0)) {
    return problemAt(index, 'profile', 'the profile is 0 everywhere');
  }
  if (profile !== undefined && shape === 'fibre' && profileAxis === 'x') {
    return problemAt(index, 'profileAxis', 'fibres run along x, so grade them along y or z');
  }
  const directions = typeof orientation === 'string' ? [] : orientation.tensor.filter(Boolean);
  if (count < directions.length) {
    return problemAt(index, 'count', `this tensor needs at least ${directions.length} particles`);
  }
  return [];
}

function latticeProblems(recipe: Recipe): Problem[] {
  const { arrangement, size, families } = recipe;
  const [family, another] = presentFamilies(recipe);
  if (!isLattice(arrangement) || family === undefined) {
    return [];
  }
  const index = families.indexOf(family);
  if (another !== undefined) {
    return problemAt(index, 'arrangement', 'a lattice holds one family; use random for several');
  }
  if (isFibreLattice(arrangement) !== (family.shape === 'fibre')) {
    const others =
      family.shape === 'fibre' ? 'square, hexagonal or centred-square' : 'sc, bcc or fcc';
    const message = `the lattices of the shape ${family.shape} are ${others}`;
    return problemAt(index, 'arrangement', message);
  }
  if (family.profile !== undefined || recipe.boundaryGap) {
    const field = family.profile === undefined ? 'boundaryGap' : 'profile';
    return problemAt(index, field, 'a lattice fixes the places of its particles; use random');
  }
  const count = countOf(family);
  if (latticeRepeats(arrangement, count, size) !== undefined) {
    return [];
  }
  const counts = latticeCounts(recipe, count);
  if (counts.length === 0) {
    const message =
      'a hexagonal lattice needs y and z edges in the ratio m : n√3, such as 1 : 1.732051; leave the size out to get that';
    return [{ path: ['cell', 'size'], message }];
  }
  const message = `${count} particles make no ${arrangement} lattice in this box; ${counts.join(' or ')} would`;
  return problemAt(index, 'count', message);
}

/** The counts next below and above `count` that fill the box with whole unit cells. */
function latticeCounts({ arrangement, size }: Recipe, count: number): number[] {
  const fits = (other: number) => latticeRepeats(arrangement, other, size) !== undefined;
  const nearest = (step: number, end: number) => {
    for (let other = count + step; other !== end; other += step) {
      if (fits(other)) {
        return [other];
      }
    }
    return [];
  };
  return [...nearest(-1, 0), ...nearest(1, 8 * count + 8)];
}
