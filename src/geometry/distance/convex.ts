// Bodies with edges, by the method of Gilbert, Johnson and Keerthi (1988).

import { Point } from '../../math/point.js';
import { Body, type Contact } from './body.js';
import { Simplex } from './simplex.js';

const MAX_STEPS = 100;
/** Of the bodies' size: for a distance that is reported, and for one that only gives a force. */
const PRECISION = 1e-13;
const CONTACT_PRECISION = 1e-7;
/** How much of its core each body loses, in turn, until overlapping bodies come apart. */
const INSETS = [0.02, 0.15, 0.5, 0.95];

const simplex = new Simplex();
const normal = new Point();
const farthest = new Point();
const insetSpheroids = [new Body(false, 0, 0.5, 0.5), new Body(false, 0, 0.5, 0.5)];
const insetCylinders = [new Body(true, 0, 0.5, 0.5), new Body(true, 0, 0.5, 0.5)];

/** See `separation`. The depth of an overlap is measured along the normal of two inset bodies. */
export function convexSeparation(
  first: Body,
  second: Body,
  offset: Point,
  cutoff: number,
  contact?: Contact,
): number {
  const precision = contact === undefined ? PRECISION : CONTACT_PRECISION;
  const distance = convexDistance(first, second, offset, cutoff, precision);
  if (contact === undefined) {
    return distance;
  }
  let isApart = distance > 0;
  for (let index = 0; index < INSETS.length && !isApart; index++) {
    const firstInset = inset(first, INSETS[index], 0);
    const secondInset = inset(second, INSETS[index], 1);
    isApart = convexDistance(firstInset, secondInset, offset, Infinity, precision) > 0;
  }
  if (isApart) {
    simplex.nearestOnFirst(contact.point);
  } else {
    normal.setScaled(1, offset).normalize();
    contact.point.setScaled(0.5, offset);
  }
  contact.normal.setScaled(1, normal);
  return distance > 0
    ? distance
    : normal.dot(offset) - first.extent(normal) - second.extent(normal);
}

/** 0 if the bodies overlap. Leaves the direction in `normal` and the points in `simplex`. */
function convexDistance(
  first: Body,
  second: Body,
  offset: Point,
  cutoff: number,
  precision: number,
): number {
  const negligible = precision * (first.core + second.core);
  let distance = Infinity;
  simplex.clear();
  normal.setScaled(1, offset).normalize();
  for (let step = 0; step < MAX_STEPS; step++) {
    const { at, onFirst } = simplex.next();
    first.farthestPoint(normal, onFirst);
    second.farthestPoint(normal, farthest);
    at.setScaled(1, offset).addScaled(-1, onFirst).addScaled(-1, farthest);
    const lowerBound = at.dot(normal);
    if (lowerBound >= cutoff) {
      return lowerBound;
    }
    if (distance - lowerBound <= negligible || !simplex.advance()) {
      break;
    }
    distance = simplex.nearest.length();
    if (distance <= negligible) {
      return 0;
    }
    normal.setScaled(1 / distance, simplex.nearest);
  }
  return distance;
}

function inset(body: Body, share: number, slot: number): Body {
  const smaller = (body.isCylinder ? insetCylinders : insetSpheroids)[slot];
  smaller.axis.setScaled(1, body.axis);
  smaller.radius = body.radius - share * body.core;
  smaller.halfLength = body.halfLength - share * body.core;
  return smaller;
}
