import type { SizedForm } from '#numerics/geometry/cell';
import { solidFraction } from '#numerics/geometry/form';
import { Hull } from '#numerics/geometry/hull';
import { fractionAt } from '#numerics/math/profile';
import { quantileFunction } from '#numerics/math/quantiles';
import type { Random } from '#numerics/math/random';
import { minimumImage, sumOf } from '#numerics/math/scalars';
import type { Vec3 } from '#numerics/math/vectors';
import { avoidOwnImages, orient } from '../recipe/orientation.js';
import { drawSizedForms } from '../recipe/population.js';
import type { FamilyRecipe, Orientation, Recipe } from '../recipe/recipe.js';

/** In a graded cell, the coordinate that a particle keeps to, within `slack`. */
export interface ProfileSlot {
  axis: number;
  at: number;
  slack: number;
}

/** A particle that has its size and orientation, and is yet to be placed. */
export interface UnplacedParticle {
  form: SizedForm;
  family: number;
  orientation: Orientation;
  hull: Hull;
  slot: ProfileSlot | undefined;
}

/** A slot's slack, over the particle's inradius. */
const SLACK = 0.5;

export function drawParticles(recipe: Recipe, random: Random): UnplacedParticle[] {
  const { families, size, minGap } = recipe;
  return families.flatMap((family, familyIndex) => {
    const forms = drawSizedForms(family, size, random);
    const hulls = forms.map((form) => new Hull(form, size));
    const orientation = family.shape === 'fibre' ? 'aligned' : family.orientation;
    orient(hulls, orientation, random);
    if (typeof orientation !== 'string') {
      avoidOwnImages(hulls, orientation.tensor, size, minGap, random);
    }
    const slots = drawSlots(family, hulls, size, random);
    return forms.map((form, index) => ({
      form,
      family: familyIndex,
      orientation,
      hull: hulls[index],
      slot: slots?.[index],
    }));
  });
}

/** Each particle takes a slice of the profile that holds just its own volume. */
function drawSlots(family: FamilyRecipe, hulls: Hull[], size: Vec3, random: Random) {
  const { profile, profileAxis = 'x' } = family;
  if (profile === undefined) {
    return undefined;
  }
  const axis = 'xyz'.indexOf(profileAxis);
  const positionAt = quantileFunction((position) => fractionAt(profile, position, 1), 0, 1);
  const total = sumOf(hulls, (hull) => hull.solidVolume);
  const slots = new Array<ProfileSlot>(hulls.length);
  let filled = 0;
  for (const index of random.shuffle([...hulls.keys()])) {
    const { solidVolume, inradius } = hulls[index];
    const at = size[axis] * positionAt((filled + random.uniform() * solidVolume) / total);
    slots[index] = { axis, at, slack: SLACK * inradius };
    filled += solidVolume;
  }
  return slots;
}

/** How far a coordinate lies beyond its slot's slack, with its sign. */
export function slotExcess(slot: ProfileSlot, coordinate: number, size: Vec3): number {
  const { axis, at, slack } = slot;
  const offset = minimumImage(coordinate - at, size[axis]);
  return Math.abs(offset) <= slack ? 0 : offset - Math.sign(offset) * slack;
}

/** A uniformly random position that the particle may take, written to `position`. */
export function drawPosition(
  { hull, slot }: UnplacedParticle,
  size: Vec3,
  random: Random,
  position: number[],
) {
  position[0] = size[0] * (hull.isFibre ? 0.5 : random.uniform());
  position[1] = size[1] * random.uniform();
  position[2] = size[2] * random.uniform();
  if (slot !== undefined) {
    position[slot.axis] = slot.at + slot.slack * random.between(-1, 1);
  }
  return position;
}

export function fractionOf(particles: UnplacedParticle[], size: Vec3): number {
  return solidFraction({ size, particles: particles.map(({ form }) => form) });
}
