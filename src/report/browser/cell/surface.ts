// The surface of a particle of radius 1 as triangles, for any shape that is built of quadrics.

import {
  BufferGeometry,
  CylinderGeometry,
  Float32BufferAttribute,
  SphereGeometry,
  Vector3,
} from 'three';
import type { Form } from '../../../geometry/cell.js';
import { type Quadric, quadricLevel } from '../../../geometry/quadric.js';
import { Solid } from '../../../geometry/solid.js';

interface Corner {
  position: Vector3;
  normal: Vector3;
}

/** A piece of surface is kept where this is not negative. */
type Trim = (position: Vector3) => number;

/** `segments` go once around. A fibre gets the length 1. */
export function surfaceOf(form: Form, segments: number): BufferGeometry {
  const solid = new Solid({ ...form, center: [0, 0, 0], rotation: undefined, radius: 1 });
  const { bodies, bores } = solid.construction;
  const outside = (quadric: Quadric): Trim => {
    return ({ x, y, z }) => quadricLevel(quadric, x, y, z);
  };
  const insideBodies: Trim = (position) =>
    Math.max(...bodies.map((body) => -Math.max(...body.map((part) => outside(part)(position)))));

  const corners = bodies.flatMap((body) =>
    trimmed(cornersOf(bodyGeometry(body, segments)), bores.map(outside)),
  );
  for (const bore of bores) {
    const length = 2.1 * Math.max(...solid.halfExtents);
    const wall = cornersOf(tubeGeometry(bore, length, segments / 2, true)).reverse();
    const facingIn = wall.map(({ position, normal }) => ({ position, normal: normal.negate() }));
    const others = bores.filter((other) => other !== bore).map(outside);
    corners.push(...trimmed(facingIn, [insideBodies, ...others]));
  }
  const attribute = (name: keyof Corner) =>
    new Float32BufferAttribute(
      corners.flatMap((corner) => corner[name].toArray()),
      3,
    );
  return new BufferGeometry()
    .setAttribute('position', attribute('position'))
    .setAttribute('normal', attribute('normal'));
}

/** A body is an ellipsoid, or a tube that a slab may close. */
function bodyGeometry([first, slab]: Quadric[], segments: number): BufferGeometry {
  if (first.kind === 'ellipsoid') {
    return new SphereGeometry(1, segments, segments / 2)
      .rotateZ(Math.PI / 2)
      .scale(...first.semiAxes);
  }
  return tubeGeometry(first, slab ? 2 * Math.min(...slab.semiAxes) : 1, segments, !slab);
}

function tubeGeometry({ semiAxes }: Quadric, length: number, segments: number, isOpen: boolean) {
  const radius = Math.min(...semiAxes);
  const rings = length === 1 || !isOpen ? 1 : segments / 2;
  const alongY = new CylinderGeometry(radius, radius, length, segments, rings, isOpen);
  const axis = semiAxes.indexOf(Infinity);
  return axis === 1
    ? alongY
    : axis === 0
      ? alongY.rotateZ(Math.PI / 2)
      : alongY.rotateX(Math.PI / 2);
}

/** Three for each triangle. */
function cornersOf(geometry: BufferGeometry): Corner[] {
  const { position, normal } = geometry.toNonIndexed().attributes;
  return Array.from({ length: position.count }, (_, index) => ({
    position: new Vector3().fromBufferAttribute(position, index),
    normal: new Vector3().fromBufferAttribute(normal, index),
  }));
}

function trimmed(corners: Corner[], trims: Trim[]): Corner[] {
  const kept: Corner[] = [];
  for (let first = 0; first < corners.length; first += 3) {
    const polygon = trims.reduce(trimPolygon, corners.slice(first, first + 3));
    for (let next = 2; next < polygon.length; next++) {
      kept.push(polygon[0], polygon[next - 1], polygon[next]);
    }
  }
  return kept;
}

/** Sutherland and Hodgman (1974), with the trim taken as linear along each edge. */
function trimPolygon(polygon: Corner[], trim: Trim): Corner[] {
  const levels = polygon.map(({ position }) => trim(position));
  return polygon.flatMap((corner, index) => {
    const next = (index + 1) % polygon.length;
    const isKept = levels[index] >= 0;
    const result = isKept ? [corner] : [];
    if (isKept !== levels[next] >= 0) {
      const share = levels[index] / (levels[index] - levels[next]);
      result.push({
        position: corner.position.clone().lerp(polygon[next].position, share),
        normal: corner.normal.clone().lerp(polygon[next].normal, share).normalize(),
      });
    }
    return result;
  });
}
