// The voxel method once more, in 64-bit floats and with no thought for speed. A field is an array
// with the unknowns of a node side by side, and the nodes in the order of the voxels.

import { INDEX_PAIRS } from '#numerics/materials/mandel';
import { apply, combine, dot, invert, matrixOf } from '#numerics/math/matrices';
import { forEachPart } from '#numerics/mesh/voxel/grid';

const AXES = [0, 1, 2];
const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => AXES.map((axis) => (bits >> axis) & 1));

const sumOf = (items, term) => items.map(term).reduce((sum, next) => combine(1, sum, 1, next));
const times = (factor, values) => values.map((value) => factor * value);

/** For each unknown, the gradient (Voigt, if a strain) of a unit value times `direction`. */
function unitGradients(order, direction) {
  if (order === 3) {
    return [Float64Array.from(direction)];
  }
  const strainOf =
    (axis) =>
    ([i, j]) =>
      i === axis ? direction[j] : j === axis ? direction[i] : 0;
  return AXES.map((axis) => Float64Array.from(INDEX_PAIRS, strainOf(axis)));
}

/** The mean flux of layers whose jumps in gradient sum to zero and give all one traction. */
function laminateFlux(layers, normal, gradient, heating) {
  const units = unitGradients(gradient.length, normal);
  const tractionOf = (flux) => Float64Array.from(units, (unit) => dot(unit, flux));
  const trials = layers.map(({ law, fraction }) => {
    const flux = combine(1, apply(law.tensor, gradient), heating, law.thermalStress);
    const acoustic = matrixOf(units.length, (i, j) => dot(units[i], apply(law.tensor, units[j])));
    return { law, fraction, flux, compliance: invert(acoustic) };
  });
  const traction = apply(
    invert(sumOf(trials, ({ fraction, compliance }) => times(fraction, compliance))),
    sumOf(trials, ({ fraction, compliance, flux }) =>
      times(fraction, apply(compliance, tractionOf(flux))),
    ),
  );
  return sumOf(trials, ({ law, fraction, flux, compliance }) => {
    const jump = apply(compliance, combine(1, traction, -1, tractionOf(flux)));
    const added = sumOf(units, (unit, axis) => times(jump[axis], unit));
    return times(fraction, combine(1, flux, 1, apply(law.tensor, added)));
  });
}

function voxelLaw(grid, { laws, physics: { order } }, voxel) {
  if (grid.voxels[voxel] >= 0) {
    return laws[grid.voxels[voxel]];
  }
  const parts = [];
  forEachPart(grid, voxel, (region, fraction) => parts.push({ law: laws[region], fraction }));
  const layers = parts.filter(({ law }) => law.isLayer);
  const normal = grid.cuts.normals.subarray(3 * ~grid.voxels[voxel]).subarray(0, 3);
  const fluxOf = (gradient, heating) =>
    parts
      .filter(({ law }) => !law.isLayer)
      .reduce(
        (flux, { law, fraction }) =>
          combine(
            1,
            flux,
            fraction,
            combine(1, apply(law.tensor, gradient), heating, law.thermalStress),
          ),
        layers.length > 0
          ? laminateFlux(layers, normal, gradient, heating)
          : new Float64Array(order),
      );
  const columns = Array.from({ length: order }, (_, column) =>
    fluxOf(unitVector(order, column), 0),
  );
  return {
    tensor: matrixOf(order, (i, j) => columns[j][i]),
    thermalStress: fluxOf(new Float64Array(order), 1),
  };
}

export const unitVector = (length, index) =>
  Float64Array.from({ length }, (_, at) => Number(at === index));

export const indicesOf = (voxel, [countX, countY]) => [
  voxel % countX,
  Math.floor(voxel / countX) % countY,
  Math.floor(voxel / (countX * countY)),
];

export class PlainSolver {
  constructor(grid, medium) {
    const { shape, size } = grid;
    this.order = medium.physics.order;
    this.unknowns = medium.physics.unknowns;
    this.laws = Array.from(grid.voxels, (_, voxel) => voxelLaw(grid, medium, voxel));
    this.cornerGradients = CORNERS.flatMap((corner) =>
      unitGradients(
        this.order,
        AXES.map((axis) => ((2 * corner[axis] - 1) * shape[axis]) / (4 * size[axis])),
      ),
    );
    this.cornerUnknowns = this.laws.map((_, voxel) =>
      CORNERS.flatMap((corner) => {
        const [x, y, z] = indicesOf(voxel, shape).map(
          (index, axis) => (index + corner[axis]) % shape[axis],
        );
        const node = x + shape[0] * (y + shape[1] * z);
        return AXES.slice(0, this.unknowns).map((unknown) => this.unknowns * node + unknown);
      }),
    );
  }

  /** The nodal forces, for each unit of a voxel's volume, and the flux in each voxel. */
  respond(field, meanGradient = new Float64Array(this.order), heating = 0) {
    const forces = new Float64Array(field.length);
    const fluxes = this.laws.map(({ tensor, thermalStress }, voxel) => {
      const gradient = meanGradient.slice();
      this.cornerUnknowns[voxel].forEach((unknown, corner) => {
        for (let component = 0; component < this.order; component++) {
          gradient[component] += field[unknown] * this.cornerGradients[corner][component];
        }
      });
      const flux = combine(1, apply(tensor, gradient), heating, thermalStress);
      this.cornerUnknowns[voxel].forEach((unknown, corner) => {
        forces[unknown] += dot(this.cornerGradients[corner], flux);
      });
      return flux;
    });
    return { forces, fluxes };
  }

  /** The flux in each voxel, by conjugate gradients with no preconditioner. */
  solve(meanGradient, heating = 0) {
    let field = new Float64Array(this.unknowns * this.laws.length);
    let residual = times(-1, this.respond(field, meanGradient, heating).forces);
    let direction = residual;
    const enough = 1e-14 * dot(residual, residual);
    for (let square = dot(residual, residual); square > enough; ) {
      const { forces } = this.respond(direction);
      const step = square / dot(direction, forces);
      field = combine(1, field, step, direction);
      residual = combine(1, residual, -step, forces);
      direction = combine(1, residual, dot(residual, residual) / square, direction);
      square = dot(residual, residual);
    }
    return this.respond(field, meanGradient, heating).fluxes;
  }

  meanFlux(meanGradient, heating = 0) {
    return sumOf(this.solve(meanGradient, heating), (flux) => times(1 / this.laws.length, flux));
  }

  tensor() {
    const { order } = this;
    const columns = Array.from({ length: order }, (_, column) =>
      this.meanFlux(unitVector(order, column)),
    );
    return matrixOf(order, (i, j) => columns[j][i]);
  }
}
