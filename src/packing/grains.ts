import { particleVolume } from '../geometry/form.js';
import { Hull } from '../geometry/hull.js';
import { fractionAt } from '../math/profile.js';
import { quantileFunction } from '../math/quantiles.js';
import type { Random } from '../math/random.js';
import { product, type Vec3 } from '../math/vectors.js';
import { avoidOwnImages, orient } from './orientation.js';
import { drawMembers, type Member } from './population.js';
import type { FamilyRecipe, Orientation, Recipe } from './recipe.js';

/** In a graded cell, the coordinate that a particle keeps to, within `slack`. */
export interface Station {
  axis: number;
  at: number;
  slack: number;
}

/** A particle that has its size and orientation, and is yet to be placed. */
export interface Grain {
  member: Member;
  family: number;
  orientation: Orientation;
  hull: Hull;
  station: Station | undefined;
}

/** A station's slack, over the particle's least half-width. */
const SLACK = 0.5;

export function drawGrains({ families, size, minGap }: Recipe, random: Random): Grain[] {
  return families.flatMap((family, index) => {
    const members = drawMembers(family, size, random);
    const hulls = members.map((member) => new Hull(member, size));
    const orientation = family.shape === 'fibre' ? 'aligned' : family.orientation;
    orient(hulls, orientation, random);
    if (typeof orientation !== 'string') {
      avoidOwnImages(hulls, orientation.tensor, size, minGap, random);
    }
    const stations = drawStations(family, hulls, size, random);
    return members.map((member, place) => ({
      member,
      family: index,
      orientation,
      hull: hulls[place],
      station: stations?.[place],
    }));
  });
}

/** Each particle takes a slice of the profile that holds just its own volume. */
function drawStations(family: FamilyRecipe, hulls: Hull[], size: Vec3, random: Random) {
  const { profile, profileAxis = 'x' } = family;
  if (profile === undefined) {
    return undefined;
  }
  const axis = 'xyz'.indexOf(profileAxis);
  const positionAt = quantileFunction((position) => fractionAt(profile, position, 1), 0, 1);
  const total = hulls.reduce((sum, hull) => sum + hull.solidVolume, 0);
  const stations = new Array<Station>(hulls.length);
  let filled = 0;
  for (const index of random.shuffle([...hulls.keys()])) {
    const { solidVolume, core } = hulls[index];
    const at = size[axis] * positionAt((filled + random.uniform() * solidVolume) / total);
    stations[index] = { axis, at, slack: SLACK * core };
    filled += solidVolume;
  }
  return stations;
}

/** How far a coordinate lies beyond its station's slack, with its sign. */
export function strayOf({ axis, at, slack }: Station, coordinate: number, size: Vec3): number {
  const offset = coordinate - at - size[axis] * Math.round((coordinate - at) / size[axis]);
  return Math.abs(offset) <= slack ? 0 : offset - Math.sign(offset) * slack;
}

/** A uniformly random place that the grain may take, written to `place`. */
export function drawPlace({ hull, station }: Grain, size: Vec3, random: Random, place: number[]) {
  place[0] = size[0] * (hull.isFibre ? 0.5 : random.uniform());
  place[1] = size[1] * random.uniform();
  place[2] = size[2] * random.uniform();
  if (station !== undefined) {
    place[station.axis] = station.at + station.slack * random.between(-1, 1);
  }
  return place;
}

export function fractionOf(grains: Grain[], size: Vec3): number {
  const volume = grains.reduce((sum, { member }) => sum + particleVolume(member, size), 0);
  return volume / product(size);
}
