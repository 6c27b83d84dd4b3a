// One particle of a cell file, whichever the format.

import type { Particle } from '#numerics/geometry/cell';
import { proportionsOf } from '#numerics/geometry/form';
import { SHAPE_NAMES, SHAPES } from '#numerics/geometry/shapes/index';
import { rotationTowards } from '#numerics/math/rotations';
import type { Quaternion, Vec3 } from '#numerics/math/vectors';
import { matchName, nearestName } from '../text/names.js';

/** What a file lists, before the particles are checked against each other. */
export interface Listing {
  size?: Vec3;
  particles: Particle[];
  /** How a message points at a particle. */
  nameOf(index: number): string;
}

export const PARTICLE_FIELDS = [
  'shape',
  'center',
  'radius',
  'aspectRatio',
  'boreRatio',
  'boreAxis',
  'coatingRatio',
  'rotation',
  'axis',
  'family',
] as const;

export type ParticleFields = Partial<Record<(typeof PARTICLE_FIELDS)[number], unknown>>;

/** Throws an `InputError`, with the file and the place before the message. */
export type Refuse = (message: string) => never;

/** Quaternions that were written with few digits are scaled to length 1. */
const UNIT_TOLERANCE = 0.01;
const MAX_FAMILIES = 255;

export function readParticle(fields: ParticleFields, refuse: Refuse): Particle {
  const number = (name: keyof ParticleFields, expected: string, fits: (x: number) => boolean) => {
    const value = fields[name];
    const isValid = typeof value === 'number' && Number.isFinite(value) && fits(value);
    if (value !== undefined && !isValid) {
      refuse(unexpected(name, value, expected));
    }
    return value as number | undefined;
  };
  const aspectRatio = number(
    'aspectRatio',
    'a number from 0.001 to 1000',
    (x) => x >= 1e-3 && x <= 1e3,
  );
  const boreRatio = number('boreRatio', 'a number from 0 to below 1', (x) => x >= 0 && x < 1);
  const coatingRatio = number('coatingRatio', 'a number of at least 0', (x) => x >= 0);
  const family = number(
    'family',
    `a whole number from 0 to ${MAX_FAMILIES - 1}`,
    (x) => Number.isInteger(x) && x >= 0 && x < MAX_FAMILIES,
  );
  const impliedShape = (aspectRatio ?? 1) === 1 ? 'sphere' : 'spheroid';
  const rotation = readRotation(fields, refuse);
  const particle: Particle = {
    shape: readName('shape', fields.shape ?? impliedShape, SHAPE_NAMES, refuse),
    center: readNumbers('center', fields.center, 3, refuse) as unknown as Vec3,
    radius: number('radius', 'a number above 0', (x) => x > 0) ?? refuse('radius is missing'),
    ...(aspectRatio !== undefined && { aspectRatio }),
    ...(boreRatio !== undefined && { boreRatio }),
    ...(fields.boreAxis !== undefined && {
      boreAxis: readName('boreAxis', fields.boreAxis, ['axial', 'transverse'], refuse),
    }),
    ...(coatingRatio !== undefined && { coatingRatio }),
    ...(rotation && { rotation }),
    ...(family !== undefined && { family }),
  };
  checkForm(particle, refuse);
  return particle;
}

export function readSize(given: unknown, refuse: Refuse): Vec3 {
  const [x, y, z] = readNumbers('size', given, 3, refuse);
  return Math.min(x, y, z) > 0 ? [x, y, z] : refuse(unexpected('size', given, 'edges above 0'));
}

export function unexpected(name: string, value: unknown, expected: string): string {
  if (value === undefined) {
    return `${name} is missing; expected ${expected}`;
  }
  const spelt = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return `${name} = ${spelt.length > 60 ? `${spelt.slice(0, 60)}…` : spelt}: expected ${expected}`;
}

export function readName<const Name extends string>(
  field: string,
  given: unknown,
  names: readonly Name[],
  refuse: Refuse,
): Name {
  const name = typeof given === 'string' ? matchName(given, names) : undefined;
  if (name !== undefined) {
    return name;
  }
  const nearest = typeof given === 'string' ? nearestName(given, names) : undefined;
  const hint = nearest ? `; did you mean ${nearest}?` : '';
  return refuse(unexpected(field, given, `one of ${names.join(', ')}${hint}`));
}

function readNumbers(name: string, given: unknown, count: number, refuse: Refuse): number[] {
  const fits = Array.isArray(given) && given.length === count && given.every(Number.isFinite);
  return fits ? given : refuse(unexpected(name, given, `${count} numbers`));
}

function readRotation({ rotation, axis }: ParticleFields, refuse: Refuse): Quaternion | undefined {
  if (rotation !== undefined) {
    const [w, x, y, z] = readNumbers('rotation', rotation, 4, refuse);
    const length = Math.hypot(w, x, y, z);
    if (Math.abs(length - 1) > UNIT_TOLERANCE) {
      refuse(unexpected('rotation', rotation, 'a quaternion (w, x, y, z) of length 1'));
    }
    const divisor = Math.abs(length - 1) < 1e-14 ? 1 : length;
    return [w / divisor, x / divisor, y / divisor, z / divisor];
  }
  if (axis === undefined) {
    return undefined;
  }
  const [x, y, z] = readNumbers('axis', axis, 3, refuse);
  return x || y || z ? rotationTowards(x, y, z) : refuse(unexpected('axis', axis, 'a direction'));
}

/** A proportion that the shape would ignore is refused, since its author meant another shape. */
function checkForm(particle: Particle, refuse: Refuse): void {
  const { shape, rotation } = particle;
  const proportions = proportionsOf(particle);
  for (const name of ['aspectRatio', 'boreRatio', 'boreAxis'] as const) {
    if ((particle[name] ?? proportions[name]) !== proportions[name]) {
      refuse(`the shape ${shape} has no ${name}`);
    }
  }
  const fault = SHAPES[shape].fault?.(proportions);
  if (fault !== undefined) {
    refuse(fault.message);
  }
  if (shape === 'fibre' && rotation && Math.hypot(rotation[2], rotation[3]) > 1e-9) {
    refuse('a fibre runs along x, and this one is turned away from it');
  }
}
