// The error indicator of Zienkiewicz and Zhu (1987): the energy of the difference between each
// element's strain and the mean strain around its corners.

import type { Matrix } from '#numerics/math/matrices';
import { product } from '#numerics/math/vectors';
import { CORNERS, FOUR_POINT_FAR, FOUR_POINTS, NODES } from '../element.js';
import type { FemModel } from '../model.js';
import type { MeshSolution } from '../solve.js';
import { ElementStrains } from '../strains.js';

export interface Indicator {
  /** Each element's part of the mean of `byLoad`. */
  byElement: Float64Array;
  /** For each load case, a figure that falls in step with the relative error of its energy. */
  byLoad: Float64Array;
}

/** The strain of every load case at every element's corners, and the elements' volumes. */
interface CornerStrains {
  strains: Float32Array;
  volumes: Float64Array;
}

export function errorIndicator(solution: MeshSolution, scales: number[]): Indicator {
  const { physics, regions, mesh } = solution.model;
  const { order } = physics;
  const corners = cornerStrains(solution);
  subtractMeans(solution.model, corners);
  const byLoad = new Float64Array(order);
  const cellVolume = product(mesh.size);
  const sum = new Float32Array(order);
  const byElement = corners.volumes.map((volume, element) => {
    const { tensor } = regions[mesh.regionOf[element]];
    let total = 0;
    for (let load = 0; load < order; load++) {
      // ∫ f² = V (Σ fₖ² + (Σ fₖ)²) / 20 for a linear f with corner values fₖ.
      let squares = 0;
      sum.fill(0);
      for (let corner = 0; corner < CORNERS; corner++) {
        const start = order * (order * (CORNERS * element + corner) + load);
        squares += energyOf(tensor, corners.strains, start, order);
        for (let component = 0; component < order; component++) {
          sum[component] += corners.strains[start + component];
        }
      }
      squares += energyOf(tensor, sum, 0, order);
      const share = (volume * squares) / (20 * cellVolume * scales[load]);
      byLoad[load] += share;
      total += share;
    }
    return total / order;
  });
  return { byElement, byLoad };
}

function energyOf(tensor: Matrix, strains: Float32Array, start: number, order: number): number {
  let energy = 0;
  for (let i = 0; i < order; i++) {
    let halfStress = 0.5 * tensor[order * i + i] * strains[start + i];
    for (let j = 0; j < i; j++) {
      halfStress += tensor[order * i + j] * strains[start + j];
    }
    energy += 2 * halfStress * strains[start + i];
  }
  return energy;
}

/** Extrapolated from the Gauss points, since a curved element's own corner values are poor. */
function cornerStrains(solution: MeshSolution): CornerStrains {
  const { physics, mesh } = solution.model;
  const width = physics.order ** 2;
  const atPoints = new ElementStrains(solution, FOUR_POINTS);
  const strains = new Float32Array(CORNERS * width * mesh.regionOf.length);
  const volumes = new Float64Array(mesh.regionOf.length);
  const stretch = 1 / (1 - 4 * FOUR_POINT_FAR);
  for (let element = 0; element < volumes.length; element++) {
    atPoints.moveTo(element);
    volumes[element] = atPoints.shapes.volume;
    for (let at = 0; at < width; at++) {
      let mean = 0;
      for (let point = 0; point < CORNERS; point++) {
        mean += atPoints.strains[width * point + at] / CORNERS;
      }
      for (let corner = 0; corner < CORNERS; corner++) {
        const deviation = atPoints.strains[width * corner + at] - mean;
        strains[width * (CORNERS * element + corner) + at] = mean + stretch * deviation;
      }
    }
  }
  return { strains, volumes };
}

/** Takes off the mean around each corner, within its region: strain truly jumps between regions. */
function subtractMeans({ physics, regions, mesh }: FemModel, { strains, volumes }: CornerStrains) {
  const width = physics.order ** 2;
  const patchByKey = new Map<number, number>();
  const patches = new Int32Array(CORNERS * volumes.length).map((_, corner) => {
    const element = Math.floor(corner / CORNERS);
    const master = mesh.masters[mesh.elements[NODES * element + (corner % CORNERS)]];
    const key = master * regions.length + mesh.regionOf[element];
    if (!patchByKey.has(key)) {
      patchByKey.set(key, patchByKey.size);
    }
    return patchByKey.get(key) as number;
  });
  const sums = new Float64Array(width * patchByKey.size);
  const patchVolumes = new Float64Array(patchByKey.size);
  patches.forEach((patch, corner) => {
    const volume = volumes[Math.floor(corner / CORNERS)];
    patchVolumes[patch] += volume;
    for (let at = 0; at < width; at++) {
      sums[width * patch + at] += volume * strains[width * corner + at];
    }
  });
  patches.forEach((patch, corner) => {
    const reciprocal = 1 / patchVolumes[patch];
    for (let at = 0; at < width; at++) {
      strains[width * corner + at] -= reciprocal * sums[width * patch + at];
    }
  });
}
