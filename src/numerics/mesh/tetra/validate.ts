// The validator. It reads the finished arrays alone, and relies on nothing that the mesher knew.

import type { Cell, Particle } from '#numerics/geometry/cell';
import { particleVolume, withCoating } from '#numerics/geometry/form';
import { Solid } from '#numerics/geometry/solid';
import {
  coatingPhase,
  isParticlePhase,
  MATRIX_PHASE,
  particlePhase,
} from '#numerics/materials/material';
import { sum } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import { NO_PARTICLE, nodesPerElement, type TetraGrid } from './mesh.js';
import { ElementGeometry } from './quality.js';
import { FACE_NODES } from './topology.js';

/** How far the elements' volumes together may be from the box's. */
const FILL_TOLERANCE = 1e-9;
/** How far a particle's meshed volume may be from the true one, by the elements' order. */
const VOLUME_TOLERANCE = { 1: 0.3, 2: 0.05 };
/** How far a corner on an interface may be from the true surface, in smallest features. */
const SURFACE_TOLERANCE = 0.1;
/** The Euler characteristic of a solid's surface, by its number of crossing bores: 0, 1 or 3. */
const EULER_NUMBERS = [2, 0, Number.NaN, -8];
const UNMATCHED = -1;

interface MeshFault {
  reason: string;
  /** All the particles that are meshed wrongly, if the mesh is otherwise sound. */
  particles: number[];
}

/** What the mesh has of a particle's core, or of the core and coating together. */
interface Tally {
  name: string;
  particle: Particle;
  solid: Solid;
  volume: number;
  facets: number;
  corners: Set<number>;
}

/** Why a mesh is not a periodic, conforming mesh of the cell; undefined if it is one. */
export function findMeshFault(grid: TetraGrid, cell: Cell): MeshFault | undefined {
  const ofNodes = arraysFault(grid) ?? periodicityFault(grid);
  if (ofNodes !== undefined) {
    return { reason: ofNodes, particles: [] };
  }
  const geometry = new ElementGeometry(grid);
  const volumes = new Float64Array(grid.phases.length).map((_, element) => {
    geometry.load(element);
    return geometry.volume();
  });
  const partners = matchFaces(grid);
  const ofElements =
    jacobianFault(volumes) ??
    conformityFault(grid, partners) ??
    fillFault(volumes, cell) ??
    labelFault(grid, cell);
  if (ofElements !== undefined) {
    return { reason: ofElements, particles: [] };
  }
  const reasons = particleFaults(grid, cell, volumes, partners);
  const reason = reasons.find((one) => one !== undefined);
  const particles = [...reasons.keys()].filter((index) => reasons[index] !== undefined);
  return reason === undefined ? undefined : { reason, particles };
}

function arraysFault(grid: TetraGrid): string | undefined {
  const { coordinates, masters, elements, phases, particles } = grid;
  if (
    coordinates.length !== 3 * masters.length ||
    elements.length !== nodesPerElement(grid) * phases.length ||
    particles.length !== phases.length
  ) {
    return 'the lengths of its arrays disagree';
  }
  const isUsed = new Uint8Array(masters.length);
  for (const node of elements) {
    if (node < 0 || node >= masters.length) {
      return `an element names node ${node}, which does not exist`;
    }
    isUsed[node] = 1;
  }
  const unused = isUsed.indexOf(0);
  return unused < 0 ? undefined : `node ${unused} belongs to no element`;
}

function periodicityFault({ size, coordinates, masters }: TetraGrid): string | undefined {
  for (let node = 0; node < masters.length; node++) {
    for (let axis = 0; axis < 3; axis++) {
      const position = coordinates[3 * node + axis];
      if (!(position >= 0 && position <= size[axis])) {
        return `node ${node} lies outside the box`;
      }
      const folded = position === size[axis] ? 0 : position;
      if (
        coordinates[3 * masters[node] + axis] !== folded ||
        masters[masters[node]] !== masters[node]
      ) {
        return `node ${node} is no periodic image of its master`;
      }
    }
  }
  return undefined;
}

function jacobianFault(volumes: Float64Array): string | undefined {
  const element = volumes.findIndex(Number.isNaN);
  return element < 0 ? undefined : `the Jacobian of element ${element} is not positive throughout`;
}

/** Node `place` of a face. Face f is number f & 3 of element f >> 2. */
function faceNode(grid: TetraGrid, face: number, place: number): number {
  return grid.elements[nodesPerElement(grid) * (face >> 2) + FACE_NODES[face & 3][place]];
}

/**
 * For each face of each element, the one other face with the same nodes in reverse order,
 * periodic images counting as the same; UNMATCHED if there is not exactly one.
 */
function matchFaces(grid: TetraGrid): Int32Array {
  const { masters } = grid;
  const faceCount = 4 * grid.phases.length;
  // The faces met so far form a linked list at each lowest corner.
  const latestAt = new Int32Array(masters.length).fill(UNMATCHED);
  const earlier = new Int32Array(faceCount);
  // Where each face's lowest corner is, and the two corners that follow it.
  const turns = new Uint8Array(faceCount);
  const seconds = new Int32Array(faceCount);
  const thirds = new Int32Array(faceCount);
  const partners = new Int32Array(faceCount).fill(UNMATCHED);
  const masterAt = (face: number, place: number) => masters[faceNode(grid, face, place)];
  const sharesMiddles = (face: number, other: number) =>
    grid.order === 1 ||
    [0, 1, 2].every(
      (side) =>
        masterAt(face, 3 + ((turns[face] + side) % 3)) ===
        masterAt(other, 3 + ((turns[other] + 2 - side) % 3)),
    );
  for (let face = 0; face < faceCount; face++) {
    const lowest = Math.min(masterAt(face, 0), masterAt(face, 1), masterAt(face, 2));
    while (masterAt(face, turns[face]) !== lowest) {
      turns[face]++;
    }
    seconds[face] = masterAt(face, (turns[face] + 1) % 3);
    thirds[face] = masterAt(face, (turns[face] + 2) % 3);
    let other = latestAt[lowest];
    while (
      other !== UNMATCHED &&
      (seconds[other] !== thirds[face] || thirds[other] !== seconds[face])
    ) {
      other = earlier[other];
    }
    if (other === UNMATCHED) {
      earlier[face] = latestAt[lowest];
      latestAt[lowest] = face;
    } else if (partners[other] === UNMATCHED && sharesMiddles(face, other)) {
      partners[other] = face;
      partners[face] = other;
    }
  }
  return partners;
}

/** Every face meets one other: on the very same nodes, or across the box. */
function conformityFault(grid: TetraGrid, partners: Int32Array): string | undefined {
  const places = grid.order === 1 ? 3 : 6;
  for (let face = 0; face < partners.length; face++) {
    const partner = partners[face];
    if (partner === UNMATCHED) {
      return `a face of element ${face >> 2} does not meet exactly one other element`;
    }
    // The XOR of both faces' nodes is 0 if they are the same.
    let difference = 0;
    for (let place = 0; place < places && partner > face; place++) {
      difference ^= faceNode(grid, face, place) ^ faceNode(grid, partner, place);
    }
    if (difference !== 0 && !liesInBoxFace(grid, face, places)) {
      return `elements ${face >> 2} and ${partner >> 2} meet on different nodes`;
    }
  }
  return undefined;
}

function liesInBoxFace(grid: TetraGrid, face: number, places: number): boolean {
  const nodes = Array.from({ length: places }, (_, place) => faceNode(grid, face, place));
  const liesAt = (axis: number, position: number) =>
    nodes.every((node) => grid.coordinates[3 * node + axis] === position);
  return grid.size.some((side, axis) => liesAt(axis, 0) || liesAt(axis, side));
}

function fillFault(volumes: Float64Array, { size }: Cell): string | undefined {
  const filled = sum(volumes) / product(size);
  return Math.abs(filled - 1) < FILL_TOLERANCE
    ? undefined
    : `its elements fill ${filled} of the box`;
}

/** Every element has a phase of its particle, and no two particles share a node. */
function labelFault(grid: TetraGrid, cell: Cell): string | undefined {
  const { masters, elements, phases, particles } = grid;
  const stride = nodesPerElement(grid);
  const owners = new Int32Array(masters.length).fill(NO_PARTICLE);
  for (let element = 0; element < phases.length; element++) {
    const index = particles[element];
    if (!hasPhase(cell, index, phases[element])) {
      return `element ${element} has phase ${phases[element]}, which its particle has not`;
    }
    for (let corner = 0; corner < 4 && index !== NO_PARTICLE; corner++) {
      const node = masters[elements[stride * element + corner]];
      if (owners[node] !== NO_PARTICLE && owners[node] !== index) {
        return `particles ${owners[node]} and ${index} share node ${node}`;
      }
      owners[node] = index;
    }
  }
  return undefined;
}

function hasPhase({ particles }: Cell, index: number, phase: number): boolean {
  if (index < 0 || index >= particles.length) {
    return index === NO_PARTICLE && phase === MATRIX_PHASE;
  }
  const { family = 0, coatingRatio = 0 } = particles[index];
  return phase === particlePhase(family) || (coatingRatio > 0 && phase === coatingPhase(family));
}

/** For each particle, how its elements miss its true place, volume or topology, if they do. */
function particleFaults(
  grid: TetraGrid,
  cell: Cell,
  volumes: Float64Array,
  partners: Int32Array,
): (string | undefined)[] {
  const cores = cell.particles.map((particle, index) => emptyTally(`particle ${index}`, particle));
  const outlines = cell.particles.map((particle, index) =>
    particle.coatingRatio
      ? emptyTally(`the coating of particle ${index}`, withCoating(particle))
      : undefined,
  );
  const { phases, particles } = grid;
  const add = (tally: Tally, element: number, isOutside: (phase: number) => boolean) => {
    tally.volume += volumes[element];
    for (let face = 4 * element; face < 4 * element + 4; face++) {
      if (isOutside(phases[partners[face] >> 2])) {
        addFacet(grid, tally, face);
      }
    }
  };
  particles.forEach((index, element) => {
    const isCore = isParticlePhase(phases[element]);
    if (isCore) {
      add(cores[index], element, (phase) => phase !== phases[element]);
    }
    const outline = index === NO_PARTICLE ? undefined : outlines[index];
    if (outline !== undefined) {
      add(outline, element, (phase) => phase === MATRIX_PHASE);
    }
  });
  return cores.map(
    (core, index) => tallyFault(grid, core) ?? coatingFault(grid, core, outlines[index]),
  );
}

function emptyTally(name: string, particle: Particle): Tally {
  return { name, particle, solid: new Solid(particle), volume: 0, facets: 0, corners: new Set() };
}

function addFacet(grid: TetraGrid, tally: Tally, face: number): void {
  tally.facets++;
  for (let place = 0; place < 3; place++) {
    tally.corners.add(grid.masters[faceNode(grid, face, place)]);
  }
}

function coatingFault(
  grid: TetraGrid,
  core: Tally,
  outline: Tally | undefined,
): string | undefined {
  if (outline === undefined) {
    return undefined;
  }
  const isBare = [...core.corners].some((node) => outline.corners.has(node));
  return isBare ? `${core.name} reaches through its coating` : tallyFault(grid, outline);
}

function tallyFault(
  grid: TetraGrid,
  { name, particle, solid, volume, facets, corners }: Tally,
): string | undefined {
  const share = volume / particleVolume(particle, grid.size);
  if (!(Math.abs(share - 1) < VOLUME_TOLERANCE[grid.order])) {
    return `${name} is meshed with ${share.toPrecision(3)} of its volume`;
  }
  // V − E + F, where a closed surface of triangles has E = 3 F / 2.
  const euler = corners.size - facets / 2;
  const expected = particle.shape === 'fibre' ? 0 : EULER_NUMBERS[solid.construction.bores.length];
  if (euler !== expected) {
    return `the surface of ${name} has Euler number ${euler}, not ${expected}`;
  }
  for (const node of corners.keys()) {
    const offset = particle.center.map(
      (middle, axis) => grid.coordinates[3 * node + axis] - middle,
    );
    const distance = distanceToSurface(solid, offset, grid.size);
    if (!(distance < SURFACE_TOLERANCE * solid.smallestFeature)) {
      return `node ${node} is far from the surface of ${name}`;
    }
  }
  return undefined;
}

/** To the nearest of the periodic images whose bounding boxes are near the point. */
function distanceToSurface(solid: Solid, offset: number[], size: Vec3): number {
  const [xs, ys, zs] = offset.map((value, axis) => {
    const reach = solid.halfExtents[axis] + solid.smallestFeature;
    if (reach === Infinity) {
      return [0];
    }
    const values: number[] = [];
    const lowest = value - Math.floor((value + reach) / size[axis]) * size[axis];
    for (let image = lowest; image <= reach; image += size[axis]) {
      values.push(image);
    }
    return values;
  });
  let least = Infinity;
  for (const x of xs) {
    for (const y of ys) {
      for (const z of zs) {
        least = Math.min(least, Math.abs(solid.levelSet(x, y, z)));
      }
    }
  }
  return least;
}
