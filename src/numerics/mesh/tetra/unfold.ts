import type { Cell } from '#numerics/geometry/cell';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '#numerics/materials/material';
import type { CurvedEdges } from './curving.js';
import { NO_PARTICLE, nodesPerElement, type TetraGrid } from './mesh.js';
import { BOX_FACES, isCoating, MATRIX, particleOfRegion } from './particles.js';
import { NIL, type PeriodicMesh } from './periodic-mesh.js';

const MORTON_BITS = 7;

/**
 * Cuts the periodic mesh open along the box faces, in the cell's units. Elements follow a
 * space-filling curve, and nodes the elements, so that neighbours are near in memory.
 */
export function unfold(cell: Cell, mesh: PeriodicMesh, edges: CurvedEdges | undefined): TetraGrid {
  const order = edges ? 2 : 1;
  const stride = nodesPerElement({ order });
  const tets = mortonOrder(mesh);
  const nodes = new BoxNodes(cell, mesh, edges);
  const elements = new Int32Array(stride * tets.length);
  tets.forEach((tet, element) => {
    const farFaces = farFacesOf(mesh, tet);
    for (let place = 0; place < stride; place++) {
      const source =
        edges && place >= 4
          ? mesh.nodeCount + edges.ofTet[6 * tet + place - 4]
          : mesh.corners[4 * tet + place];
      elements[stride * element + place] = nodes.numberOf(source, farFaces);
    }
  });
  const regions = tets.map((tet) => mesh.regions[tet]);
  return {
    size: cell.size,
    order,
    coordinates: Float64Array.from(nodes.coordinates),
    masters: Int32Array.from(nodes.masters),
    elements,
    phases: regions.map((region) => phaseOf(cell, region)),
    particles: regions.map((region) =>
      region === MATRIX ? NO_PARTICLE : particleOfRegion(region),
    ),
  };
}

function phaseOf({ particles }: Cell, region: number): number {
  if (region === MATRIX) {
    return MATRIX_PHASE;
  }
  const { family = 0 } = particles[particleOfRegion(region)];
  return isCoating(region) ? coatingPhase(family) : particlePhase(family);
}

/** The axes along which an element is in the far half of the box, as bits. */
function farFacesOf(mesh: PeriodicMesh, tet: number): number {
  let faces = 0;
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      if (mesh.positions[3 * mesh.corners[corner] + axis] > mesh.sides[axis] / 2) {
        faces |= 1 << axis;
      }
    }
  }
  return faces;
}

function mortonOrder(mesh: PeriodicMesh): Int32Array {
  const { slotCount, positions, sides } = mesh;
  const keys: number[] = [];
  for (let tet = 0; tet < slotCount; tet++) {
    if (mesh.regions[tet] === NIL) {
      continue;
    }
    let code = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = (positions[3 * mesh.corners[4 * tet] + axis] / sides[axis]) * (1 << MORTON_BITS);
      for (let bit = 0; bit < MORTON_BITS; bit++) {
        code |= ((step >> bit) & 1) << (3 * bit + axis);
      }
    }
    keys.push(code * slotCount + tet);
  }
  return new Int32Array(
    Float64Array.from(keys)
      .sort()
      .map((key) => key % slotCount),
  );
}

/** Numbers nodes as they are met. A source is a node of the mesh or, after those, an edge. */
class BoxNodes {
  readonly coordinates: number[] = [];
  readonly masters: number[] = [];
  private readonly masterOf: Int32Array;
  private readonly copies = new Map<number, number>();

  constructor(
    private readonly cell: Cell,
    private readonly mesh: PeriodicMesh,
    private readonly edges: CurvedEdges | undefined,
  ) {
    this.masterOf = new Int32Array(mesh.nodeCount + (edges?.count ?? 0)).fill(NIL);
  }

  numberOf(source: number, farFaces: number): number {
    const { mesh, edges, masterOf, copies } = this;
    const edge = source - mesh.nodeCount;
    const a = edges && edge >= 0 ? edges.ends[2 * edge] : source;
    const b = edges && edge >= 0 ? edges.ends[2 * edge + 1] : source;
    if (masterOf[source] === NIL) {
      masterOf[source] = this.addMaster(a, b, edge);
    }
    const faces = mesh.constraints[a] & mesh.constraints[b] & BOX_FACES & farFaces;
    if (faces === 0) {
      return masterOf[source];
    }
    const key = 8 * source + faces;
    const copy = copies.get(key) ?? this.addCopy(masterOf[source], faces);
    copies.set(key, copy);
    return copy;
  }

  private addMaster(a: number, b: number, edge: number): number {
    const { mesh, edges, cell } = this;
    for (let axis = 0; axis < 3; axis++) {
      const middle = mesh.positions[3 * a + axis] + mesh.span(a, b, axis) / 2;
      const wrapped = middle < 0 ? middle + mesh.sides[axis] : middle;
      const bend = edges && edge >= 0 ? edges.bends[3 * edge + axis] : 0;
      this.coordinates.push(((wrapped + bend) / mesh.sides[axis]) * cell.size[axis]);
    }
    return this.masters.push(this.masters.length) - 1;
  }

  private addCopy(master: number, faces: number): number {
    for (let axis = 0; axis < 3; axis++) {
      const isFar = faces & (1 << axis);
      this.coordinates.push(isFar ? this.cell.size[axis] : this.coordinates[3 * master + axis]);
    }
    return this.masters.push(master) - 1;
  }
}
