// What the tensor lacks because the mesh's faces are not the true surfaces. The sliver between them
// has the wrong material, and to first order acts as a thin layer. In a narrow gap between stiff
// particles this can outweigh the error of the displacement, though the volume is all but exact.

import { type Matrix, symmetrize } from '../../math/matrices.js';
import { product } from '../../math/vectors.js';
import { between, CORNERS, FACE_RULES, NODES, type ShapeGradients } from './element.js';
import type { InterfaceFace } from './interfaces.js';
import type { SolidMesh } from './model.js';
import type { MeshSolution } from './solve.js';
import { ElementStrains } from './strains.js';
import { ThinLayer } from './thin-layer.js';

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
  const { loads } = physics;
  const onFaces = FACE_RULES.map((rule) => new ElementStrains(solution, rule));
  const layer = new ThinLayer(physics);
  const missed = new Float64Array(loads * loads);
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
      const strains = local.strains.subarray(point * loads * loads);
      const gain = layer.gain(near, beyond.tensor, normal, strains);
      for (let at = 0; at < missed.length; at++) {
        missed[at] += share * gain[at];
      }
      for (let load = 0; load < loads; load++) {
        ofElement += (share * gain[load * (loads + 1)]) / (loads * scales[load]);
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
    const start = 3 * (NODES * point + (isOwn ? corner : between(corner, other)));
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
