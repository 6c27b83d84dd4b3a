// Bisection puts its new nodes on the coarser mesh's faces. This moves them to the true surfaces.

import { JACOBIAN_TERMS, jacobianTerms, leastOf } from '../../mesh/tetra/jacobian.js';
import { FACE_NODES, NODES } from './element.js';
import type { InterfaceFace } from './interfaces.js';
import type { SolidMesh } from './model.js';

const NEWTON_STEPS = 2;
/** A node that spoils an element goes half as far, and below this share not at all. */
const LEAST_SHARE = 1 / 8;
/** An element's least Jacobian over its mean may fall to this, or a little if it is lower already. */
const SAFE_EVENNESS = 0.2;
const ALLOWED_LOSS = 0.8;

/** A node's periodic images move with it, so those on the box's faces may leave them slightly. */
export function fitToSurfaces(mesh: SolidMesh, faces: Iterable<InterfaceFace>): SolidMesh {
  const { coordinates, masters, elements } = mesh;
  const { moves, shares } = movesOnto(mesh, faces);
  const coordinateOf = (node: number, axis: number) =>
    coordinates[3 * node + axis] + shares[masters[node]] * moves[3 * masters[node] + axis];
  const nodesOf = (element: number) => elements.subarray(NODES * element, NODES * (element + 1));
  const isSpoilt = (element: number) => {
    const nodes = nodesOf(element);
    const after = evenness(nodes, coordinateOf);
    const before = () => evenness(nodes, (node, axis) => coordinates[3 * node + axis]);
    return !(after >= SAFE_EVENNESS || after >= ALLOWED_LOSS * before());
  };
  const isMoving = (node: number) => shares[masters[node]] > 0;

  const touched = [...mesh.regionOf.keys()].filter((element) => nodesOf(element).some(isMoving));
  for (let suspects = touched; suspects.length > 0; ) {
    const atFault = suspects.filter(isSpoilt).flatMap((element) => [...nodesOf(element)]);
    const slowed = new Set(atFault.filter(isMoving).map((node) => masters[node]));
    for (const master of slowed) {
      shares[master] = shares[master] > LEAST_SHARE ? shares[master] / 2 : 0;
    }
    suspects = touched.filter((element) =>
      nodesOf(element).some((node) => slowed.has(masters[node])),
    );
  }
  const fitted = coordinates.map((_, at) => coordinateOf(Math.floor(at / 3), at % 3));
  return { ...mesh, coordinates: fitted };
}

/** By master: the way to the surface, and the share of it to go, which is 1 on the faces. */
function movesOnto({ coordinates, masters, elements }: SolidMesh, faces: Iterable<InterfaceFace>) {
  const moves = new Float64Array(3 * masters.length);
  const shares = new Float64Array(masters.length);
  const normal = new Float64Array(3);
  for (const { element, corner, levelAt } of faces) {
    for (const place of FACE_NODES[corner]) {
      const node = elements[NODES * element + place];
      if (shares[masters[node]] > 0) {
        continue;
      }
      shares[masters[node]] = 1;
      const position = coordinates.slice(3 * node, 3 * node + 3);
      for (let step = 0; step < NEWTON_STEPS; step++) {
        const level = levelAt(position, normal);
        for (let axis = 0; axis < 3; axis++) {
          position[axis] -= level * normal[axis];
          moves[3 * masters[node] + axis] -= level * normal[axis];
        }
      }
    }
  }
  return { moves, shares };
}

const positions = new Float64Array(3 * NODES);
const terms = new Float64Array(JACOBIAN_TERMS);

/** A lower bound of the element's least Jacobian over its mean: positive only if it is valid. */
function evenness(nodes: Int32Array, coordinateOf: (node: number, axis: number) => number): number {
  for (let place = 0; place < NODES; place++) {
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * place + axis] = coordinateOf(nodes[place], axis);
    }
  }
  jacobianTerms(positions, terms);
  const sum = terms.reduce((total, term) => total + term);
  return (JACOBIAN_TERMS * leastOf(terms)) / Math.abs(sum);
}
