import type { Problem } from '../errors.js';
import { SHAPES } from '../geometry/shapes/index.js';
import { isScaled, surveyProfile } from '../math/profile.js';
import type { Vec3 } from '../math/vectors.js';
import { generationCost } from '../packing/cost.js';
import { isLattice, latticeBox, unitCellCount } from '../packing/lattice.js';
import { typicalRadius } from '../packing/population.js';
import type { Arrangement, FamilyRecipe, Filter, Recipe } from '../packing/recipe.js';
import type { FamilyInput, GeometryInput } from './geometry-schema.js';

/** The least gap of Majewski et al. (2022). */
const USUAL_GAP = 0.0005;
/** Among many small particles the usual gap would take up room that they need. */
const MOST_GAP_PER_RADIUS = 0.01;
/** The default budget of candidates is what these seconds buy, within bounds. */
const BUDGET_SECONDS = 900;
const LEAST_BUDGET = 1000;
const LARGEST_BUDGET = 30_000_000;

export interface Geometry {
  /** Absent if there are problems. */
  recipe?: Recipe;
  filter?: Filter;
  problems: Problem[];
}

/** Fills in the defaults, and drops the fields that have no effect on the point's cells. */
export function resolveGeometry(input: GeometryInput, { needsCount = true } = {}): Geometry {
  const problems: Problem[] = [];
  const shared = <Key extends keyof FamilyInput>(key: Key) =>
    sharedField(input.families, key, problems);
  const arrangement = shared('arrangement') ?? 'random';
  const minGap = shared('minGap');
  const boundaryGap = shared('boundaryGap');
  const monteCarloSweeps = shared('monteCarloSweeps');
  const families = input.families.map((family) => resolveFamily(family, arrangement));
  families.forEach((family, index) => {
    problems.push(...missingFields(family, index, needsCount));
  });
  if (problems.length > 0) {
    return { problems };
  }
  const size = input.cell?.size ?? latticeBox(arrangement, families[0]?.count) ?? [1, 1, 1];
  const mayCompact = arrangement === 'random' || arrangement === 'compaction';
  const recipe: Recipe = {
    size,
    families,
    arrangement,
    minGap: minGap ?? (isLattice(arrangement) ? 0 : defaultGap(families, size)),
    ...(boundaryGap ? { boundaryGap } : {}),
    ...(mayCompact && monteCarloSweeps !== undefined && { monteCarloSweeps }),
    ...(input.cell?.coatingRule === 'similar' && { coatingRule: 'similar' }),
  };
  return { recipe, filter: resolveFilter(input.filter, recipe), problems };
}

/** A field that each family may spell but that holds for the whole cell. */
function sharedField<Key extends keyof FamilyInput>(
  families: FamilyInput[],
  key: Key,
  problems: Problem[],
): FamilyInput[Key] | undefined {
  const first = families.find((family) => family[key] !== undefined)?.[key];
  const other = families.findIndex((family) => (family[key] ?? first) !== first);
  if (other >= 0) {
    const message = `${key} holds for the whole cell, and an earlier family has ${first}`;
    problems.push({ path: ['particles', other, key], message });
  }
  return first;
}

function resolveFamily(given: FamilyInput, arrangement: Arrangement): FamilyRecipe {
  const { shape = 'sphere', sizeDistribution, coating, profile } = given;
  const { aspectRatio, boreRatio, boreAxis } = SHAPES[shape].defaults;
  const count = given.count ?? unitCellCount(arrangement);
  const isFibre = shape === 'fibre';
  const usualOrientation = isLattice(arrangement) ? 'aligned' : 'random';
  const orientation = isFibre ? 'aligned' : (given.orientation ?? usualOrientation);
  const profileMean = profile && !isScaled(profile) ? surveyProfile(profile, 0).mean : Number.NaN;
  return {
    shape,
    ...(aspectRatio !== undefined && { aspectRatio: given.aspectRatio ?? aspectRatio }),
    ...(boreRatio !== undefined && { boreRatio: given.boreRatio ?? boreRatio }),
    ...(boreAxis !== undefined && { boreAxis: given.boreAxis ?? boreAxis }),
    ...(coating?.thickness ? { coatingRatio: coating.thickness } : {}),
    ...(count !== undefined && { count }),
    volumeFraction: given.volumeFraction ?? profileMean,
    orientation:
      typeof orientation === 'string' ? orientation : { tensor: unitTrace(orientation.tensor) },
    ...(sizeDistribution && { sizeDistribution }),
    ...(profile &&
      profile !== 'uniform' && {
        profile,
        profileAxis: given.profileAxis ?? (isFibre ? 'y' : 'x'),
      }),
  };
}

function missingFields(family: FamilyRecipe, index: number, needsCount: boolean): Problem[] {
  const problems: Problem[] = [];
  if (Number.isNaN(family.volumeFraction)) {
    const message = 'this field is missing: give the share of the cell that the particles fill';
    problems.push({ path: ['particles', index, 'volumeFraction'], message });
  }
  if (needsCount && family.count === undefined && family.volumeFraction !== 0) {
    const message = 'this field is missing: give the number of particles in a cell, such as 30';
    problems.push({ path: ['particles', index, 'count'], message });
  }
  return problems;
}

function defaultGap(families: FamilyRecipe[], size: Vec3): number {
  const present = families.filter(({ count, volumeFraction }) => count && volumeFraction > 0);
  const radii = present.map((family) => typicalRadius(family, size) / Math.min(...size));
  const gap = Math.min(USUAL_GAP, MOST_GAP_PER_RADIUS * Math.min(...radii));
  // Rounded, so that the unit of length cannot change it.
  return Number(gap.toPrecision(3));
}

function resolveFilter(given: GeometryInput['filter'], recipe: Recipe): Filter | undefined {
  if (!(given?.packingRatio || given?.minGap || given?.orientationTensor)) {
    return undefined;
  }
  const { method, packingRatio, minGap, orientationTensor: tensor } = given;
  const filter: Filter = {
    method,
    ...(packingRatio && { packingRatio }),
    ...(minGap && { minGap }),
    ...(tensor && { orientationTensor: { ...tensor, target: unitTrace(tensor.target) } }),
    budget: 0,
  };
  const affordable = Number((BUDGET_SECONDS / generationCost(recipe, filter)).toPrecision(1));
  const budget = Math.max(LEAST_BUDGET, Math.min(affordable, LARGEST_BUDGET));
  return { ...filter, budget: given.budget ?? budget };
}

function unitTrace([a11, a22, a33]: Vec3): Vec3 {
  const trace = Number((a11 + a22 + a33).toPrecision(12));
  return [a11 / trace, a22 / trace, a33 / trace];
}
