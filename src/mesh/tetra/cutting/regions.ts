import { cornersAt } from '../torus/adjacency.js';
import { facetsAt, surfacesOf } from '../torus/facets.js';
import { BOX_FACES, INTERFACE, MATRIX, NONE, SURFACES } from '../torus/torus.js';
import { type Cut, isInSlab, levelOf } from './cut.js';

/** Gives a new region to the elements of the cut's whose nodes are all in or on one image. */
export function relabelInside(cut: Cut, newRegion: number): void {
  const { mesh, near, surface, region } = cut;
  const enclosed = new Set(
    near.nodes.filter((node) => levelOf(mesh, surface, node) <= 0 && isInSlab(cut, node)),
  );
  for (const node of enclosed) {
    const isEnclosedToo = (other: number) => enclosed.has(other) && near.sharesImage(node, other);
    for (const corner of cornersAt(mesh, node)) {
      const isFirstCorner = (corner & 3) === 0;
      if (
        isFirstCorner &&
        mesh.regions[corner >> 2] === region &&
        isEnclosedToo(mesh.corners[corner + 1]) &&
        isEnclosedToo(mesh.corners[corner + 2]) &&
        isEnclosedToo(mesh.corners[corner + 3])
      ) {
        mesh.regions[corner >> 2] = newRegion;
      }
    }
  }
  for (const node of near.nodes) {
    updateOwner(cut, node);
  }
  for (const node of near.nodes) {
    if (mesh.constraints[node] & INTERFACE) {
      updateSurfaces(cut, node);
    }
  }
}

function updateOwner({ mesh, near }: Cut, node: number): void {
  let lowest = Infinity;
  let highest = MATRIX;
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = mesh.nextCorner[corner]) {
    lowest = Math.min(lowest, mesh.regions[corner >> 2]);
    highest = Math.max(highest, mesh.regions[corner >> 2]);
  }
  const wasOwned = mesh.owners[node] !== NONE;
  mesh.owners[node] = highest === MATRIX ? NONE : near.body.index;
  if (lowest === highest) {
    mesh.constraints[node] &= BOX_FACES;
  } else {
    mesh.constraints[node] |= INTERFACE;
    mesh.changed[node] = 1;
  }
  if (wasOwned) {
    near.anchorIfFree(node);
  }
}

/** Frees a node of the surfaces that it no longer bounds. One left with none takes a facet's. */
function updateSurfaces({ mesh }: Cut, node: number): void {
  const facets = facetsAt(mesh, node);
  const kept = mesh.constraints[node] & surfacesOf(facets) || facets[0].surface.bit;
  mesh.constraints[node] = (mesh.constraints[node] & ~SURFACES) | kept;
}
