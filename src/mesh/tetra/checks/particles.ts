import type { Cell, Particle } from '../../../geometry/cell.js';
import { outlineOf, particleVolume } from '../../../geometry/form.js';
import { type Solid, solidOf } from '../../../geometry/solid.js';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '../../../materials/material.js';
import type { Vec3 } from '../../../math/vectors.js';
import { NO_PARTICLE, nodesPerElement, type TetraGrid } from '../mesh.js';
import { faceNode } from './faces.js';

/** How far a particle's meshed volume may be from the true one, with straight and curved elements. */
const VOLUME_TOLERANCE = { 1: 0.3, 2: 0.05 };
/** How far a corner on an interface may be from the true surface, in smallest features. */
const SURFACE_TOLERANCE = 0.1;
/** Of the surface of a solid with 0, 1 or 3 crossing bores. */
const EULER_NUMBERS = [2, 0, Number.NaN, -8];

/** The elements of a particle's core, or of the core and coating together. */
interface Tally {
  name: string;
  particle: Particle;
  solid: Solid;
  volume: number;
  facets: number;
  corners: Set<number>;
}

/** For each particle, how its elements miss its true place, volume or topology, if they do. */
export function particleFaults(
  grid: TetraGrid,
  cell: Cell,
  volumes: Float64Array,
  partners: Int32Array,
): (string | undefined)[] {
  const cores = cell.particles.map((particle, index) => emptyTally(`particle ${index}`, particle));
  const outlines = cell.particles.map((particle, index) =>
    particle.coatingRatio
      ? emptyTally(`the coating of particle ${index}`, outlineOf(particle))
      : undefined,
  );
  const { phases, particles } = grid;
  const add = (
    tally: Tally | undefined,
    element: number,
    isOutside: (other: number) => boolean,
  ) => {
    if (tally === undefined) {
      return;
    }
    tally.volume += volumes[element];
    for (let face = 4 * element; face < 4 * element + 4; face++) {
      if (isOutside(partners[face] >> 2)) {
        addFacet(grid, tally, face);
      }
    }
  };
  particles.forEach((index, element) => {
    if (index !== NO_PARTICLE) {
      const isCore = phases[element] % 2 === 1;
      add(isCore ? cores[index] : undefined, element, (other) => phases[other] !== phases[element]);
      add(outlines[index], element, (other) => phases[other] === MATRIX_PHASE);
    }
  });
  return cores.map(
    (core, index) => tallyFault(grid, core) ?? coatingFault(grid, core, outlines[index]),
  );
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

export function labelFault(grid: TetraGrid, cell: Cell): string | undefined {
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

function emptyTally(name: string, particle: Particle): Tally {
  return { name, particle, solid: solidOf(particle), volume: 0, facets: 0, corners: new Set() };
}

function addFacet(grid: TetraGrid, tally: Tally, face: number): void {
  tally.facets++;
  for (let place = 0; place < 3; place++) {
    const node = grid.masters[faceNode(grid, face, place)];
    tally.corners.add(node);
  }
}

function tallyFault(
  grid: TetraGrid,
  { name, particle, solid, volume, facets, corners }: Tally,
): string | undefined {
  const share = volume / particleVolume(particle, grid.size);
  if (!(Math.abs(share - 1) < VOLUME_TOLERANCE[grid.order])) {
    return `${name} is meshed with ${share.toPrecision(3)} of its volume`;
  }
  const euler = corners.size - facets / 2;
  const expected = particle.shape === 'fibre' ? 0 : EULER_NUMBERS[solid.construction.bores.length];
  if (euler !== expected) {
    return `the surface of ${name} has Euler number ${euler}, not ${expected}`;
  }
  for (const node of corners.keys()) {
    const offset = particle.center.map(
      (middle, axis) => grid.coordinates[3 * node + axis] - middle,
    );
    if (
      !(distanceToSurface(solid, offset, grid.size) < SURFACE_TOLERANCE * solid.smallestFeature)
    ) {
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
