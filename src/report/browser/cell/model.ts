// A cell as objects of a scene. The box spans from the origin to `size`.

import {
  BoxGeometry,
  EdgesGeometry,
  Group,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  Mesh,
  MeshPhongMaterial,
  type MeshPhongMaterialParameters,
  Plane,
  Quaternion,
  Vector3,
} from 'three';
import type { Cell, Form, Particle } from '../../../geometry/cell.js';
import { outlineOf, proportionsOf } from '../../../geometry/form.js';
import { NO_ROTATION, type Vec3 } from '../../../math/vectors.js';
import { INK } from '../figures/style.js';
import { COATING_COLOUR, familyColour } from './colours.js';
import { copiesIn } from './copies.js';
import { faceMeshes } from './faces.js';
import { surfaceOf } from './surface.js';

/** All particles together get about this many triangles, within these segments around each. */
const DETAIL = { triangles: 300_000, leastSegments: 8, mostSegments: 48 };

const COATING_LOOK = { color: COATING_COLOUR, transparent: true, opacity: 0.45, depthWrite: false };

export function modelOf(cell: Cell): Group {
  const { size } = cell;
  const copies = copiesIn(cell);
  const placed = copies.map(({ particle, center }) => ({ ...particle, center }));
  const coatings = placed.filter(({ coatingRatio }) => coatingRatio).map(outlineOf);
  const fineness = 4 * Math.round(Math.sqrt(DETAIL.triangles / copies.length) / 4);
  const segments = Math.min(Math.max(fineness, DETAIL.leastSegments), DETAIL.mostSegments);
  const box = new BoxGeometry(...size).translate(size[0] / 2, size[1] / 2, size[2] / 2);
  return new Group().add(
    new LineSegments(new EdgesGeometry(box), new LineBasicMaterial({ color: INK })),
    ...particleMeshes(placed, size, segments, ({ family }) => ({ color: familyColour(family) })),
    ...particleMeshes(coatings, size, segments, () => COATING_LOOK),
    ...faceMeshes(copies, size),
  );
}

/** The graphics card keeps what a model used until it is told. */
export function disposeOf(model: Group): void {
  for (const part of model.children) {
    if (part instanceof Mesh || part instanceof LineSegments) {
      part.geometry.dispose();
      part.material.map?.dispose();
      part.material.dispose();
    }
    if (part instanceof InstancedMesh) {
      part.dispose();
    }
  }
}

function particleMeshes(
  particles: Particle[],
  size: Vec3,
  segments: number,
  lookOf: (particle: Particle) => MeshPhongMaterialParameters,
): InstancedMesh[] {
  const alike = new Map<string, Particle[]>();
  for (const particle of particles) {
    const key = JSON.stringify([nearbyForm(particle), particle.family]);
    const group = alike.get(key) ?? [];
    group.push(particle);
    alike.set(key, group);
  }
  const clippingPlanes = planesOf(size);
  return [...alike.values()].map((group) => {
    const material = new MeshPhongMaterial({ ...lookOf(group[0]), clippingPlanes, shininess: 40 });
    const surface = surfaceOf(nearbyForm(group[0]), segments);
    const mesh = new InstancedMesh(surface, material, group.length);
    group.forEach((particle, index) => {
      mesh.setMatrixAt(index, placementOf(particle, size));
    });
    return mesh;
  });
}

/** Particles of many proportions share a few surfaces, each stretched to its own length. */
function nearbyForm(particle: Particle): Form & { aspectRatio: number } {
  const { aspectRatio, boreRatio, boreAxis } = proportionsOf(particle);
  const near = (ratio: number) => Number(ratio.toPrecision(2));
  return {
    shape: particle.shape,
    aspectRatio: near(aspectRatio),
    boreRatio: near(boreRatio),
    boreAxis,
  };
}

function placementOf(particle: Particle, size: Vec3): Matrix4 {
  const { shape, center, radius, rotation: [w, x, y, z] = NO_ROTATION } = particle;
  const stretch = proportionsOf(particle).aspectRatio / nearbyForm(particle).aspectRatio;
  const length = shape === 'fibre' ? size[0] : radius * stretch;
  const turn = new Quaternion(x, y, z, w).normalize();
  return new Matrix4().compose(new Vector3(...center), turn, new Vector3(length, radius, radius));
}

function planesOf(size: Vec3): Plane[] {
  return size.flatMap((edge, axis) => {
    const normal = new Vector3().setComponent(axis, 1);

    return [new Plane(normal, 0), new Plane(normal.clone().negate(), edge)];
  });
}
