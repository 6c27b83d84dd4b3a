// What the tensor lacks because the mesh's faces are not the true surfaces. The sliver between them
// has the wrong material, and to first order acts as a thin layer. In a narrow gap between stiff
// particles this can outweigh the error of the displacement, though the volume is all but exact.

import type { Physics } from '#numerics/materials/linear-law';
import { type Matrix, symmetrize } from '#numerics/math/matrices';
import { product } from '#numerics/math/vectors';
import { invertBySweeping } from '#numerics/solvers/sparse/multigrid/semidefinite';
import {
  CORNERS,
  FACE_RULES,
  midsideNode,
  NODES,
  type ShapeGradients,
  type SolidMesh,
} from '../element.js';
import type { MeshSolution } from '../solve.js';
import { ElementStrains } from '../strains.js';
import type { InterfaceFace } from './interfaces.js';

export interface ShapeError {
  /** The tensor with the true surfaces, less the mesh's. */
  missed: Matrix;
  /** The size of each element's part, in the mean over the load cases and relative to `scales`. */
  byElement: Float64Array;
}

export function shapeError(
  solution: MeshSolution,
  scales: number[],
  faces: Iterable<InterfaceFace>,
): ShapeError {
  const { physics, regions, mesh } = solution.model;
  const { order } = physics;
  const onFaces = FACE_RULES.map((rule) => new ElementStrains(solution, rule));
  const layer = new ThinLayer(physics);
  const missed = new Float64Array(order * order);
  const byElement = new Float64Array(mesh.regionOf.length);
  const normal = new Float64Array(3);
  const cellVolume = product(mesh.size);
  for (const face of faces) {
    const { element, corner, beyond, facesInwards, levelAt } = face;
    const local = onFaces[corner];
    const near = regions[mesh.regionOf[element]].tensor;
    local.moveTo(element);
    let ofElement = 0;
    for (let point = 0; point < local.shapes.pointCount; point++) {
      const thickness = (facesInwards ? -1 : 1) * levelAt(positionOn(mesh, face, point));
      const share = (thickness * areaAt(local.shapes, corner, point, normal)) / cellVolume;
      const strains = local.strains.subarray(point * order * order);
      const gain = layer.gain(near, beyond.tensor, normal, strains);
      for (let at = 0; at < missed.length; at++) {
        missed[at] += share * gain[at];
      }
      for (let load = 0; load < order; load++) {
        ofElement += (share * gain[load * (order + 1)]) / (order * scales[load]);
      }
    }
    byElement[element] += Math.abs(ofElement);
  }
  return { missed: symmetrize(missed), byElement };
}

function positionOn(mesh: SolidMesh, { element, corner }: InterfaceFace, point: number): number[] {
  const position = [0, 0, 0];
  for (let node = 0; node < NODES; node++) {
    const weight = FACE_RULES[corner].values[NODES * point + node];
    const start = 3 * mesh.elements[NODES * element + node];
    for (let axis = 0; axis < 3; axis++) {
      position[axis] += weight * mesh.coordinates[start + axis];
    }
  }
  return position;
}

/**
 * The area that a point of a face rule stands for. Writes the unit `normal`. Both follow from the
 * gradient of the opposite corner's barycentric coordinate (Nanson's formula).
 */
function areaAt(shapes: ShapeGradients, corner: number, point: number, normal: Float64Array) {
  normal.fill(0);
  for (let other = 0; other < CORNERS; other++) {
    const isOwn = other === corner;
    const start = 3 * (NODES * point + (isOwn ? corner : midsideNode(corner, other)));
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] += (isOwn ? 1 : 0.5) * shapes.gradients[start + axis];
    }
  }
  const slope = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  for (let axis = 0; axis < 3; axis++) {
    normal[axis] /= slope;
  }
  return slope * shapes.volumes[point];
}

/**
 * A thin layer of one material in another. It shares the host's traction and its strain along the
 * layer (Hill 1983), so the host's strain decides how much energy it adds.
 */
class ThinLayer {
  /** By component of displacement: the strain of a unit slope across the layer. */
  private readonly slopes: Float64Array;
  /** The inverse of the layer's stiffness against those slopes. */
  private readonly compliance: Float64Array;
  /** These three are by load case, then component. */
  private readonly excessStress: Float64Array;
  private readonly excessTraction: Float64Array;
  private readonly gains: Matrix;

  constructor(private readonly physics: Physics) {
    const { unknowns, order } = physics;
    this.slopes = new Float64Array(unknowns * order);
    this.compliance = new Float64Array(unknowns * unknowns);
    this.excessStress = new Float64Array(order * order);
    this.excessTraction = new Float64Array(order * unknowns);
    this.gains = new Float64Array(order * order);
  }

  /**
   * The gain in εᵢ C εⱼ for each unit of the layer's volume: εᵢ ΔC εⱼ, less what the layer relaxes.
   * `strains` are the host's, by load case. The result lasts until the next call.
   */
  gain(host: Matrix, layer: Matrix, normal: Float64Array, strains: Float64Array): Matrix {
    const { unknowns, order } = this.physics;
    const { slopes, compliance, excessStress, excessTraction, gains } = this;
    this.orient(normal, layer);
    for (let load = 0; load < order; load++) {
      for (let i = 0; i < order; i++) {
        excessStress[order * load + i] =
          rowsDot(layer, i, strains, load, order) - rowsDot(host, i, strains, load, order);
      }
      for (let i = 0; i < unknowns; i++) {
        excessTraction[unknowns * load + i] = rowsDot(slopes, i, excessStress, load, order);
      }
    }
    for (let first = 0; first < order; first++) {
      for (let second = 0; second < order; second++) {
        gains[order * first + second] = rowsDot(excessStress, first, strains, second, order);
      }
      for (let i = 0; i < unknowns; i++) {
        const slope = rowsDot(compliance, i, excessTraction, first, unknowns);
        for (let second = 0; second < order; second++) {
          gains[order * first + second] -= slope * excessTraction[unknowns * second + i];
        }
      }
    }
    return gains;
  }

  private orient(normal: Float64Array, layer: Matrix): void {
    const { unknowns, order, strainOf, weights } = this.physics;
    const { slopes, compliance } = this;
    for (let ij = 0; ij < strainOf.length; ij++) {
      slopes[order * Math.floor(ij / 3) + strainOf[ij]] = weights[ij] * normal[ij % 3];
    }
    compliance.fill(0);
    for (let i = 0; i < unknowns; i++) {
      for (let k = 0; k < order; k++) {
        const stress = rowsDot(layer, k, slopes, i, order);
        for (let j = 0; j < unknowns; j++) {
          compliance[unknowns * i + j] += stress * slopes[order * j + k];
        }
      }
    }
    invertBySweeping(compliance, unknowns);
  }
}

/** A row of one matrix times a row of another. */
function rowsDot(left: Matrix, leftRow: number, right: Matrix, rightRow: number, width: number) {
  let sum = 0;
  for (let at = 0; at < width; at++) {
    sum += left[width * leftRow + at] * right[width * rightRow + at];
  }
  return sum;
}
