// The surface of a particle of radius 1 as triangles, for any shape that is built of quadrics.

import * as THREE from 'three';
import type { Form } from '#numerics/geometry/cell';
import { type Quadric, quadricLevel } from '#numerics/geometry/quadric';
import { Solid } from '#numerics/geometry/solid';

interface Vertex {
  position: THREE.Vector3;
  normal: THREE.Vector3;
}

/** A piece of surface is kept where this is not negative. */
type ClipFunction = (position: THREE.Vector3) => number;

/** `segments` go once around. A fibre gets the length 1. */
export function surfaceOf(form: Form, segments: number): THREE.BufferGeometry {
  const solid = new Solid({ ...form, center: [0, 0, 0], rotation: undefined, radius: 1 });
  const { bodies, bores } = solid.construction;
  const outside = (quadric: Quadric): ClipFunction => {
    return ({ x, y, z }) => quadricLevel(quadric, x, y, z);
  };
  const insideBodies: ClipFunction = (position) =>
    Math.max(...bodies.map((body) => -Math.max(...body.map((part) => outside(part)(position)))));

  const vertices = bodies.flatMap((body) =>
    clipped(verticesOf(bodyGeometry(body, segments)), bores.map(outside)),
  );
  for (const bore of bores) {
    const length = 2.1 * Math.max(...solid.halfExtents);
    const wall = verticesOf(tubeGeometry(bore, length, segments / 2, true)).reverse();
    const facingIn = wall.map(({ position, normal }) => ({ position, normal: normal.negate() }));
    const others = bores.filter((other) => other !== bore).map(outside);
    vertices.push(...clipped(facingIn, [insideBodies, ...others]));
  }
  const attribute = (name: keyof Vertex) =>
    new THREE.Float32BufferAttribute(
      vertices.flatMap((vertex) => vertex[name].toArray()),
      3,
    );
  return new THREE.BufferGeometry()
    .setAttribute('position', attribute('position'))
    .setAttribute('normal', attribute('normal'));
}

/** A body is an ellipsoid, or a tube that a slab may close. */
function bodyGeometry([first, slab]: Quadric[], segments: number): THREE.BufferGeometry {
  if (first.kind === 'ellipsoid') {
    return new THREE.SphereGeometry(1, segments, segments / 2)
      .rotateZ(Math.PI / 2)
      .scale(...first.semiAxes);
  }
  return tubeGeometry(first, slab ? 2 * Math.min(...slab.semiAxes) : 1, segments, !slab);
}

function tubeGeometry({ semiAxes }: Quadric, length: number, segments: number, isOpen: boolean) {
  const radius = Math.min(...semiAxes);
  const rings = length === 1 || !isOpen ? 1 : segments / 2;
  const alongY = new THREE.CylinderGeometry(radius, radius, length, segments, rings, isOpen);
  const axis = semiAxes.indexOf(Infinity);
  if (axis === 1) {
    return alongY;
  }
  return axis === 0 ? alongY.rotateZ(Math.PI / 2) : alongY.rotateX(Math.PI / 2);
}

/** Three for each triangle. */
function verticesOf(geometry: THREE.BufferGeometry): Vertex[] {
  const { position, normal } = geometry.toNonIndexed().attributes;
  return Array.from({ length: position.count }, (_, index) => ({
    position: new THREE.Vector3().fromBufferAttribute(position, index),
    normal: new THREE.Vector3().fromBufferAttribute(normal, index),
  }));
}

function clipped(vertices: Vertex[], clips: ClipFunction[]): Vertex[] {
  const kept: Vertex[] = [];
  for (let first = 0; first < vertices.length; first += 3) {
    const polygon = clips.reduce(clipPolygon, vertices.slice(first, first + 3));
    for (let next = 2; next < polygon.length; next++) {
      kept.push(polygon[0], polygon[next - 1], polygon[next]);
    }
  }
  return kept;
}

/** Polygon clipping (Sutherland and Hodgman 1974), with the function linear along each edge. */
function clipPolygon(polygon: Vertex[], clip: ClipFunction): Vertex[] {
  const levels = polygon.map(({ position }) => clip(position));
  return polygon.flatMap((vertex, index) => {
    const next = (index + 1) % polygon.length;
    const isKept = levels[index] >= 0;
    const result = isKept ? [vertex] : [];
    if (isKept !== levels[next] >= 0) {
      const share = levels[index] / (levels[index] - levels[next]);
      result.push({
        position: vertex.position.clone().lerp(polygon[next].position, share),
        normal: vertex.normal.clone().lerp(polygon[next].normal, share).normalize(),
      });
    }
    return result;
  });
}
