import { analysisOf } from '#analyses/registry';
import type { Problem } from '#errors';
import { SHAPES } from '#numerics/geometry/shapes/index';
import { isNamedProfile, surveyProfile } from '#numerics/math/profile';
import { clamp, roundTo } from '#numerics/math/scalars';
import type { Vec3 } from '#numerics/math/vectors';
import { checkGeometry } from '#numerics/packing/checks/recipe';
import { generationCost } from '#numerics/packing/cost';
import { isLattice, latticeBox, unitCellCount } from '#numerics/packing/recipe/lattice';
import { typicalRadius } from '#numerics/packing/recipe/population';
import type { Arrangement, FamilyRecipe, Filter, Recipe } from '#numerics/packing/recipe/recipe';
import { hasUnit } from '#spec/field-types';
import type { Point } from '#spec/point';
import { refuse } from '../document/messages.js';
import { isAbsent, type Node, nodeAt } from '../document/tree.js';
import { familiesOf, type Sections } from '../schema/campaign-schema.js';
import type { FamilyInput } from '../schema/geometry-schema.js';
import type { Purpose } from './purpose.js';
import { substituteIn } from './source-section.js';

/** The least gap of Majewski et al. (2022). */
const DEFAULT_GAP = 0.0005;
/** Among many small particles the usual gap would take up room that they need. */
const MAX_GAP_PER_RADIUS = 0.01;
/** The default budget of candidates is what these seconds buy, within bounds. */
const BUDGET_SECONDS = 900;
const MIN_BUDGET = 1000;
const MAX_BUDGET = 30_000_000;

const PROPORTIONS = ['aspectRatio', 'boreRatio', 'boreAxis'] as const;

/** The recipe and the filter. An analysis that takes no cell may do without both. */
export function readGeometry(
  point: Point,
  sections: Sections,
  tree: Node,
  needs: Purpose,
): Pick<Point, 'recipe' | 'filter'> {
  const needsCount = needs === 'geometry' || (needs === 'all' && analysisOf(point).takesCell);
  // One particle alone in the matrix has a shape but no fraction.
  const defaults = point.analysis.type === 'dilute' && needs === 'all' ? { volumeFraction: 0 } : {};
  const families = familiesOf(sections).map((family) => ({ ...defaults, ...family }));
  const hasFraction = families.some(({ volumeFraction }) => volumeFraction !== undefined);
  if (!hasFraction && needs === 'all' && !needsCount) {
    return {};
  }
  const substitute = substituteIn(sections, tree);
  if (!hasFraction && substitute) {
    const message = `this command works on particles, and the campaign has ${substitute.noun} in their place`;
    refuse(tree, [{ path: [substitute.field], message }]);
  }
  if (families.length === 0) {
    const message = 'missing; expected a family, such as { count: 30, volumeFraction: 0.3 }';
    refuse(tree, [{ path: ['particles'], message }]);
  }
  const recipe = resolveRecipe(families, sections.cell, tree, needsCount);
  const filter = resolveFilter(sections.filter, recipe);
  refuse(tree, checkGeometry(recipe, filter, { needsCount }));
  return filter ? { recipe, filter } : { recipe };
}

/** `[2 mm, 1, 1]` would be a box of 2 mm by 1 m by 1 m. */
export function checkBoxUnits(tree: Node): void {
  const edges = nodeAt(tree, ['cell', 'size'])?.items ?? [];
  if (new Set(edges.map(({ value }) => hasUnit(value))).size > 1) {
    refuse(tree, [{ path: ['cell', 'size'], message: 'give a unit with every edge or with none' }]);
  }
}

/** Proportions that `tree` gives but no point's shape has, as when `shape` is left at sphere. */
export function unusedProportions(tree: Node, points: Point[]): Problem[] {
  return (points.at(-1)?.recipe?.families ?? []).flatMap(({ shape }, index) =>
    PROPORTIONS.filter((key) => !isAbsent(nodeAt(tree, ['particles', index, key])))
      .filter((key) => points.every(({ recipe }) => recipe?.families[index]?.[key] === undefined))
      .map((key) => ({
        path: ['particles', index, key],
        message: `this has no effect on the shape ${shape}`,
      })),
  );
}

/** Fills in the defaults, and drops the fields that have no effect on the point's cells. */
function resolveRecipe(
  given: FamilyInput[],
  cell: Sections['cell'],
  tree: Node,
  needsCount: boolean,
): Recipe {
  const problems: Problem[] = [];
  const shared = <Key extends keyof FamilyInput>(key: Key) => sharedField(given, key, problems);
  const arrangement = shared('arrangement') ?? 'random';
  const minGap = shared('minGap');
  const boundaryGap = shared('boundaryGap');
  const monteCarloSweeps = shared('monteCarloSweeps');
  const families = given.map((family) => resolveFamily(family, arrangement));
  families.forEach((family, index) => {
    problems.push(...missingFields(family, index, needsCount));
  });
  refuse(tree, problems);
  const size = cell?.size ?? latticeBox(arrangement, families[0]?.count) ?? [1, 1, 1];
  const mayCompact = arrangement === 'random' || arrangement === 'compaction';
  return {
    size,
    families,
    arrangement,
    minGap: minGap ?? (isLattice(arrangement) ? 0 : defaultGap(families, size)),
    ...(boundaryGap ? { boundaryGap } : {}),
    ...(mayCompact && monteCarloSweeps !== undefined && { monteCarloSweeps }),
    ...(cell?.coatingRule === 'similar' && { coatingRule: 'similar' }),
  };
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
  const profileMean =
    profile && !isNamedProfile(profile) ? surveyProfile(profile, 0).mean : Number.NaN;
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
  const gap = Math.min(DEFAULT_GAP, MAX_GAP_PER_RADIUS * Math.min(...radii));
  // Rounded, so that the unit of length cannot change it.
  return roundTo(gap, 3);
}

function resolveFilter(given: Sections['filter'], recipe: Recipe): Filter | undefined {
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
  const affordable = roundTo(BUDGET_SECONDS / generationCost(recipe, filter), 1);
  return { ...filter, budget: given.budget ?? clamp(affordable, MIN_BUDGET, MAX_BUDGET) };
}

function unitTrace([a11, a22, a33]: Vec3): Vec3 {
  const trace = roundTo(a11 + a22 + a33, 12);
  return [a11 / trace, a22 / trace, a33 / trace];
}
