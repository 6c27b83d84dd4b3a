import type { Physics } from '#numerics/materials/linear-law';
import type { Matrix } from '#numerics/math/matrices';
import {
  type BlockMatrix,
  entryAt,
  type Pattern,
  patternOf,
  placesOf,
} from '../sparse/multigrid/block-matrix.js';
import { EIGHT_POINTS, FOUR_POINTS, isStraight, NODES, ShapeGradients } from './element.js';
import type { FemModel, Numbering } from './model.js';

/** The lower triangle of the stiffness matrix. */
export function stiffnessPattern({ count, rows }: Numbering): Pattern {
  const places = placesOf(rows, count);
  return patternOf(count, count, (row, add) => {
    for (let entry = places.rowStarts[row]; entry < places.rowStarts[row + 1]; entry++) {
      const first = places.columns[entry] - (places.columns[entry] % NODES);
      for (let place = first; place < first + NODES; place++) {
        if (rows[place] <= row) {
          add(rows[place]);
        }
      }
    }
  });
}

/**
 * Adds up K and F of K X = F, where X is the periodic part of the displacement under each unit
 * mean strain. Returns the volume of each region.
 */
export function assemble(
  { physics, lanes, regions, mesh }: FemModel,
  { rows }: Numbering,
  stiffness: BlockMatrix,
  forces: Float64Array,
): Float64Array {
  const straight = new ShapeGradients(mesh, FOUR_POINTS);
  const curved = new ShapeGradients(mesh, EIGHT_POINTS);
  const terms = regions.map(({ tensor }) => stiffnessTerms(physics, tensor));
  const volumes = new Float64Array(regions.length);
  const products = new Float64Array(9);
  const area = physics.unknowns ** 2;
  mesh.regionOf.forEach((region, element) => {
    const shapes = isStraight(mesh, element) ? straight : curved;
    shapes.moveTo(element);
    volumes[region] += shapes.volume;
    for (let a = 0; a < NODES; a++) {
      const row = rows[NODES * element + a];
      addForces(physics, lanes, regions[region].tensor, shapes, a, forces, row);
      for (let b = 0; b < NODES; b++) {
        const column = rows[NODES * element + b];
        if (column <= row) {
          integrateProducts(shapes, a, b, products);
          addBlock(
            terms[region],
            products,
            stiffness.values,
            area * entryAt(stiffness, row, column),
          );
        }
      }
    }
  });
  return volumes;
}

/** The terms of Kᵢₖ = Cᵢⱼₖₗ Gⱼₗ that are not zero: 21 of the 81 for an isotropic solid. */
interface StiffnessTerms {
  targets: Int32Array;
  sources: Int32Array;
  factors: Float64Array;
}

function stiffnessTerms(
  { unknowns, order, strainOf, weights }: Physics,
  tensor: Matrix,
): StiffnessTerms {
  const terms: { target: number; source: number; factor: number }[] = [];
  strainOf.forEach((left, ij) => {
    strainOf.forEach((right, kl) => {
      terms.push({
        target: unknowns * Math.floor(ij / 3) + Math.floor(kl / 3),
        source: 3 * (ij % 3) + (kl % 3),
        factor: weights[ij] * weights[kl] * tensor[order * left + right],
      });
    });
  });
  const nonzero = terms.filter(({ factor }) => factor !== 0);
  return {
    targets: Int32Array.from(nonzero, ({ target }) => target),
    sources: Int32Array.from(nonzero, ({ source }) => source),
    factors: Float64Array.from(nonzero, ({ factor }) => factor),
  };
}

/** Gⱼₗ = ∫ ∂ⱼNₐ ∂ₗN_b over the element. */
function integrateProducts(shapes: ShapeGradients, a: number, b: number, products: Float64Array) {
  const { gradients, volumes, pointCount } = shapes;
  let xx = 0;
  let xy = 0;
  let xz = 0;
  let yx = 0;
  let yy = 0;
  let yz = 0;
  let zx = 0;
  let zy = 0;
  let zz = 0;
  for (let point = 0; point < pointCount; point++) {
    const left = 3 * (NODES * point + a);
    const right = 3 * (NODES * point + b);
    const leftX = volumes[point] * gradients[left];
    const leftY = volumes[point] * gradients[left + 1];
    const leftZ = volumes[point] * gradients[left + 2];
    const rightX = gradients[right];
    const rightY = gradients[right + 1];
    const rightZ = gradients[right + 2];
    xx += leftX * rightX;
    xy += leftX * rightY;
    xz += leftX * rightZ;
    yx += leftY * rightX;
    yy += leftY * rightY;
    yz += leftY * rightZ;
    zx += leftZ * rightX;
    zy += leftZ * rightY;
    zz += leftZ * rightZ;
  }
  products[0] = xx;
  products[1] = xy;
  products[2] = xz;
  products[3] = yx;
  products[4] = yy;
  products[5] = yz;
  products[6] = zx;
  products[7] = zy;
  products[8] = zz;
}

function addBlock(
  terms: StiffnessTerms,
  products: Float64Array,
  values: Float64Array,
  start: number,
): void {
  const { targets, sources, factors } = terms;
  for (let term = 0; term < factors.length; term++) {
    values[start + targets[term]] += factors[term] * products[sources[term]];
  }
}

/** The forces that the stress of each uniform unit strain leaves on one node. */
function addForces(
  { unknowns, order, strainOf, weights }: Physics,
  lanes: number,
  tensor: Matrix,
  { gradients, volumes, pointCount }: ShapeGradients,
  node: number,
  forces: Float64Array,
  row: number,
): void {
  for (let j = 0; j < 3; j++) {
    let integral = 0;
    for (let point = 0; point < pointCount; point++) {
      integral += volumes[point] * gradients[3 * (NODES * point + node) + j];
    }
    for (let i = 0; i < unknowns; i++) {
      const weight = integral * weights[3 * i + j];
      const stresses = order * strainOf[3 * i + j];
      const start = lanes * (unknowns * row + i);
      for (let load = 0; load < order; load++) {
        forces[start + load] -= weight * tensor[stresses + load];
      }
    }
  }
}
