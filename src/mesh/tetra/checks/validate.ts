import type { Cell } from '../../../geometry/cell.js';
import { product } from '../../../math/vectors.js';
import { nodesPerElement, type TetraGrid } from '../mesh.js';
import { ElementGauge } from './element.js';
import { faceNode, matchFaces, UNMATCHED } from './faces.js';
import { labelFault, particleFaults } from './particles.js';

const VOLUME_TOLERANCE = 1e-9;

export interface MeshFault {
  reason: string;
  /** All the particles that are meshed wrongly, if the mesh is otherwise sound. */
  particles: number[];
}

/**
 * Why a mesh is not a periodic, conforming mesh of the cell; undefined if it is one.
 * It reads the finished arrays alone, and relies on nothing that the mesher knew.
 */
export function findMeshFault(grid: TetraGrid, cell: Cell): MeshFault | undefined {
  const ofNodes = layoutFault(grid) ?? periodicityFault(grid);
  if (ofNodes !== undefined) {
    return { reason: ofNodes, particles: [] };
  }
  const gauge = new ElementGauge(grid);
  const volumes = new Float64Array(grid.phases.length).map((_, element) => {
    gauge.load(element);
    return gauge.volume();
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

function layoutFault(grid: TetraGrid): string | undefined {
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

/** Every face meets one other: on the very same nodes, or across the box. */
function conformityFault(grid: TetraGrid, partners: Int32Array): string | undefined {
  const places = grid.order === 1 ? 3 : 6;
  for (let face = 0; face < partners.length; face++) {
    const partner = partners[face];
    if (partner === UNMATCHED) {
      return `a face of element ${face >> 2} does not meet exactly one other element`;
    }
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
  const filled = volumes.reduce((sum, volume) => sum + volume, 0) / product(size);
  return Math.abs(filled - 1) < VOLUME_TOLERANCE
    ? undefined
    : `its elements fill ${filled} of the box`;
}
