// A cell as a three.js object. The box spans from the origin to `size`.

import * as THREE from 'three';
import type { Cell, Form, Particle } from '#numerics/geometry/cell';
import { proportionsOf, withCoating } from '#numerics/geometry/form';
import { groupBy } from '#numerics/math/collections';
import { clamp, roundTo } from '#numerics/math/scalars';
import { NO_ROTATION, type Vec3 } from '#numerics/math/vectors';
import { INK } from '../figures/style.js';
import { copiesIn, type PeriodicCopy } from './copies.js';
import { surfaceOf } from './surface.js';

/** The triangles of all particles together, and the bounds on the segments around each. */
const DETAIL = { triangles: 300_000, minSegments: 8, maxSegments: 48 };

const FAMILY_COLOURS = ['#3b8fc7', '#e07b33', '#2fae88', '#cc79a7', '#d9b23a', '#8468b3'];

export const COATING_COLOUR = new THREE.Color('#e8c98f');

const COATING_LOOK = { color: COATING_COLOUR, transparent: true, opacity: 0.45, depthWrite: false };

const TEXTURE_SIZE = 512;

/** The caps are unlit, so that they stand out. These shades tell the faces apart. */
const SHADES = ['#f4f4f4', '#dcdcdc', '#ffffff'];

/** Without this offset, the cut edges of surfaces inside a particle would show through its cap. */
const IN_FRONT = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -1 };

/** Two triangles, as UV coordinates. */
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
];

export function cellObject(cell: Cell): THREE.Group {
  const { size } = cell;
  const copies = copiesIn(cell);
  const placed = copies.map(({ particle, center }) => ({ ...particle, center }));
  const coatings = placed.filter(({ coatingRatio }) => coatingRatio).map(withCoating);
  const fineness = 4 * Math.round(Math.sqrt(DETAIL.triangles / copies.length) / 4);
  const segments = clamp(fineness, DETAIL.minSegments, DETAIL.maxSegments);
  const box = new THREE.BoxGeometry(...size).translate(size[0] / 2, size[1] / 2, size[2] / 2);
  return new THREE.Group().add(
    new THREE.LineSegments(
      new THREE.EdgesGeometry(box),
      new THREE.LineBasicMaterial({ color: INK }),
    ),
    ...particleMeshes(placed, size, segments, ({ family }) => ({ color: familyColour(family) })),
    ...particleMeshes(coatings, size, segments, () => COATING_LOOK),
    ...faceMeshes(copies, size),
  );
}

/** three.js frees GPU memory only when it is told to. */
export function disposeObject(object: THREE.Group): void {
  for (const part of object.children) {
    if (part instanceof THREE.Mesh || part instanceof THREE.LineSegments) {
      part.geometry.dispose();
      part.material.map?.dispose();
      part.material.dispose();
    }
    if (part instanceof THREE.InstancedMesh) {
      part.dispose();
    }
  }
}

function particleMeshes(
  particles: Particle[],
  size: Vec3,
  segments: number,
  materialOf: (particle: Particle) => THREE.MeshPhongMaterialParameters,
): THREE.InstancedMesh[] {
  const alike = groupBy(particles, (one) => JSON.stringify([roundedForm(one), one.family]));
  const clippingPlanes = boxPlanes(size);
  return [...alike.values()].map((group) => {
    const material = new THREE.MeshPhongMaterial({
      ...materialOf(group[0]),
      clippingPlanes,
      shininess: 40,
    });
    const surface = surfaceOf(roundedForm(group[0]), segments);
    const mesh = new THREE.InstancedMesh(surface, material, group.length);
    group.forEach((particle, index) => {
      mesh.setMatrixAt(index, placementOf(particle, size));
    });
    return mesh;
  });
}

/** Proportions are rounded, so that particles share a few instanced surfaces, stretched to fit. */
function roundedForm(particle: Particle): Form & { aspectRatio: number } {
  const { aspectRatio, boreRatio, boreAxis } = proportionsOf(particle);
  return {
    shape: particle.shape,
    aspectRatio: roundTo(aspectRatio, 2),
    boreRatio: roundTo(boreRatio, 2),
    boreAxis,
  };
}

function placementOf(particle: Particle, size: Vec3): THREE.Matrix4 {
  const { shape, center, radius, rotation: [w, x, y, z] = NO_ROTATION } = particle;
  const stretch = proportionsOf(particle).aspectRatio / roundedForm(particle).aspectRatio;
  const length = shape === 'fibre' ? size[0] : radius * stretch;
  const rotation = new THREE.Quaternion(x, y, z, w).normalize();
  const scale = new THREE.Vector3(length, radius, radius);
  return new THREE.Matrix4().compose(new THREE.Vector3(...center), rotation, scale);
}

function boxPlanes(size: Vec3): THREE.Plane[] {
  return size.flatMap((edge, axis) => {
    const normal = new THREE.Vector3().setComponent(axis, 1);
    return [new THREE.Plane(normal, 0), new THREE.Plane(normal.clone().negate(), edge)];
  });
}

/** Caps the particles that the box cuts with a texture on each face. Opposite faces share one. */
function faceMeshes(copies: PeriodicCopy[], size: Vec3): THREE.Mesh[] {
  return [0, 1, 2].map((axis) => {
    const map = new THREE.DataTexture(
      sectionPixels(copies, size, axis),
      TEXTURE_SIZE,
      TEXTURE_SIZE,
    );
    Object.assign(map, { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
    map.magFilter = THREE.LinearFilter;
    map.minFilter = THREE.LinearFilter;
    const look = { map, color: SHADES[axis], side: THREE.DoubleSide, alphaTest: 0.35, ...IN_FRONT };
    return new THREE.Mesh(facePair(size, axis), new THREE.MeshBasicMaterial(look));
  });
}

function facePair(size: Vec3, axis: number): THREE.BufferGeometry {
  const positions = [0, 1].flatMap((side) =>
    SQUARE.flatMap(([u, v]) => size.map((edge, k) => edge * [side, u, v][(k - axis + 3) % 3])),
  );
  const geometry = new THREE.BufferGeometry()
    .setAttribute('position', new THREE.Float32BufferAttribute(positions, 3))
    .setAttribute('uv', new THREE.Float32BufferAttribute([SQUARE, SQUARE].flat(2), 2));
  geometry.computeVertexNormals();
  return geometry;
}

/** RGBA, row by row. Alpha falls gradually across the outline, which keeps it sharp. */
function sectionPixels(copies: PeriodicCopy[], size: Vec3, axis: number): Uint8Array {
  const pixels = new Uint8Array(4 * TEXTURE_SIZE * TEXTURE_SIZE);
  const [across, up] = [(axis + 1) % 3, (axis + 2) % 3];
  const blur = (3 * Math.max(size[across], size[up])) / TEXTURE_SIZE;
  const coating = COATING_COLOUR.getHex();
  const offset = [0, 0, 0];

  for (const { particle, solid, center, halfExtents } of copies) {
    if (Math.abs(center[axis]) >= halfExtents[axis]) {
      continue;
    }
    const core = cutColour(particle.family).getHex();
    const pixelsAlong = (k: number) => pixelsBetween(center[k], halfExtents[k] + blur, size[k]);
    const columns = pixelsAlong(across);
    offset[axis] = -center[axis];
    for (const row of pixelsAlong(up)) {
      offset[up] = ((row + 0.5) * size[up]) / TEXTURE_SIZE - center[up];
      for (const column of columns) {
        offset[across] = ((column + 0.5) * size[across]) / TEXTURE_SIZE - center[across];
        const level = solid.levelSet(offset[0], offset[1], offset[2]);
        const outline = solid.coated?.levelSet(offset[0], offset[1], offset[2]) ?? level;
        const alpha = Math.min(255 * (0.5 - outline / blur), 255);
        const at = 4 * (row * TEXTURE_SIZE + column);
        if (alpha > pixels[at + 3]) {
          const colour = solid.coated && level > 0 ? coating : core;
          pixels.set([colour >> 16, (colour >> 8) & 255, colour & 255, alpha], at);
        }
      }
    }
  }
  return pixels;
}

function pixelsBetween(center: number, halfExtent: number, edge: number): number[] {
  const first = Math.max(Math.floor((TEXTURE_SIZE * (center - halfExtent)) / edge), 0);
  const end = Math.min(Math.ceil((TEXTURE_SIZE * (center + halfExtent)) / edge), TEXTURE_SIZE);
  return Array.from({ length: end - first }, (_, index) => first + index);
}

export function familyColour(family = 0): THREE.Color {
  return new THREE.Color(FAMILY_COLOURS[family % FAMILY_COLOURS.length]);
}

/** Where a face of the box cuts a particle. */
function cutColour(family?: number): THREE.Color {
  return familyColour(family).lerp(new THREE.Color('white'), 0.22);
}
