import { isParticlePhase } from '#numerics/materials/material';
import { product } from '#numerics/math/vectors';
import { JACOBIAN_TERMS, jacobianTerms, leastOf, straightJacobian } from './jacobian.js';
import { type MeshQuality, nodesPerElement, type TetraGrid } from './mesh.js';
import { FACE_NODES } from './topology.js';

export function measureQuality(grid: TetraGrid): Omit<MeshQuality, 'heldBackShare'> {
  const geometry = new ElementGeometry(grid);
  const elements = grid.phases.length;
  let shapeFactorSum = 0;
  let minShapeFactor = 1;
  let sharpest = -1;
  let particleVolume = 0;
  for (let element = 0; element < elements; element++) {
    geometry.load(element);
    const { shapeFactor, sharpestCosine } = geometry.shape();
    shapeFactorSum += shapeFactor;
    minShapeFactor = Math.min(minShapeFactor, shapeFactor);
    sharpest = Math.max(sharpest, sharpestCosine);
    const isParticle = isParticlePhase(grid.phases[element]);
    particleVolume += isParticle ? geometry.volume() : 0;
  }
  return {
    nodes: grid.masters.length,
    elements,
    meanShapeFactor: shapeFactorSum / elements,
    minShapeFactor,
    meshedFraction: particleVolume / product(grid.size),
    minDihedral: (Math.acos(Math.min(1, sharpest)) * 180) / Math.PI,
  };
}

/** Measures the element last loaded. */
export class ElementGeometry {
  /** From the first corner. */
  private readonly nodes = new Float64Array(30);
  private readonly terms = new Float64Array(JACOBIAN_TERMS);
  /** Twice each face's area, along its normal. */
  private readonly areas = new Float64Array(12);

  constructor(private readonly grid: TetraGrid) {}

  load(element: number): void {
    const { coordinates, elements } = this.grid;
    const stride = nodesPerElement(this.grid);
    const origin = 3 * elements[stride * element];
    for (let place = 1; place < stride; place++) {
      const at = 3 * elements[stride * element + place];
      for (let axis = 0; axis < 3; axis++) {
        this.nodes[3 * place + axis] = coordinates[at + axis] - coordinates[origin + axis];
      }
    }
  }

  /** The volume, curved if the element is; NaN unless its Jacobian is proved positive. */
  volume(): number {
    const { nodes, terms } = this;
    if (this.grid.order === 1) {
      const jacobian = straightJacobian(nodes);
      return jacobian > 0 ? jacobian / 6 : Number.NaN;
    }
    jacobianTerms(nodes, terms);
    let sum = 0;
    for (let term = 0; term < JACOBIAN_TERMS; term++) {
      sum += terms[term];
    }
    return leastOf(terms) > 0 ? sum / (6 * JACOBIAN_TERMS) : Number.NaN;
  }

  /** Of the straight element: the shape factor, and the cosine of the least dihedral angle. */
  shape(): { shapeFactor: number; sharpestCosine: number } {
    const { nodes, areas } = this;
    this.findAreas();
    const jacobian = straightJacobian(nodes);
    let radiusSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      let centre = 0;
      for (let at = 3; at < 12; at += 3) {
        centre += (dot(nodes, at, at) * areas[at + axis]) / (2 * jacobian);
      }
      radiusSquared += centre * centre;
    }
    const regularVolume = ((8 * Math.sqrt(3)) / 27) * radiusSquared * Math.sqrt(radiusSquared);
    let sharpestCosine = -1;
    for (let first = 0; first < 12; first += 3) {
      for (let second = first + 3; second < 12; second += 3) {
        const norms = Math.sqrt(dot(areas, first, first) * dot(areas, second, second));
        sharpestCosine = Math.max(sharpestCosine, -dot(areas, first, second) / norms);
      }
    }
    return { shapeFactor: jacobian / 6 / regularVolume, sharpestCosine };
  }

  private findAreas(): void {
    const { nodes, areas } = this;
    for (let face = 0; face < 4; face++) {
      const a = 3 * FACE_NODES[face][0];
      const b = 3 * FACE_NODES[face][1];
      const c = 3 * FACE_NODES[face][2];
      for (let axis = 0; axis < 3; axis++) {
        const next = (axis + 1) % 3;
        const last = (axis + 2) % 3;
        areas[3 * face + axis] =
          (nodes[b + next] - nodes[a + next]) * (nodes[c + last] - nodes[a + last]) -
          (nodes[b + last] - nodes[a + last]) * (nodes[c + next] - nodes[a + next]);
      }
    }
  }
}

function dot(vectors: Float64Array, first: number, second: number): number {
  return (
    vectors[first] * vectors[second] +
    vectors[first + 1] * vectors[second + 1] +
    vectors[first + 2] * vectors[second + 2]
  );
}
