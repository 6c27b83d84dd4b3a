import type { Vec3 } from '../../math/vectors.js';
import type { Law, Medium } from './medium.js';

/** How the kernels' components and units relate to the cell's. */
export interface Frame {
  /** The cell's component for each of the kernels'. */
  components: number[];
  modulus: number;
  thermalStress: number;
}

/** The preconditioner's homogeneous medium, of unit shear modulus, and the phases beside it. */
export interface Reference {
  /** (λ + μ)/(λ + 2μ). */
  coupling: number;
  /** The least ratio of a modulus to the reference's: of the phases that form layers, and of all solids. */
  softest: number;
  softestSolid: number;
  /** The matrix's energy, were it kept from the largest thermal strain of any phase. */
  thermalEnergy: number;
}

/** Units that keep every number near 1, far from the limits of 32-bit floats. */
export function frameOf({ order, laws }: Medium, axes: Vec3): Frame {
  return {
    components: order === 6 ? [...axes, ...axes.map((axis) => axis + 3)] : [...axes],
    modulus: laws[0].shear || largest(laws, ({ shear }) => shear) || 1,
    thermalStress: largest(laws, thermalSize) || 1,
  };
}

/** The reference's ratio of bulk to shear modulus is the geometric mean of the phases' extremes. */
export function referenceOf({ laws }: Medium, frame: Frame): Reference {
  const solids = laws.filter(({ shear }) => shear > 0);
  if (solids.length === 0) {
    return { coupling: 0, softest: 1, softestSolid: 1, thermalEnergy: 1 };
  }
  const highest = largest(solids, ({ bulk, shear }) => bulk / shear);
  const lowest = 1 / largest(solids, ({ bulk, shear }) => shear / bulk);
  const ratio = Math.sqrt(highest * lowest);
  const softness = ({ bulk, shear }: Law) => frame.modulus / Math.min(shear, bulk / ratio);
  const thermalStrain = largest(solids, (law) => thermalSize(law) / law.bulk);
  return {
    coupling: (ratio + 1 / 3) / (ratio + 4 / 3),
    softest:
      1 /
      largest(
        solids.filter(({ isLayer }) => isLayer),
        softness,
      ),
    softestSolid: 1 / largest(solids, softness),
    thermalEnergy: ((thermalStrain * frame.modulus) / frame.thermalStress) ** 2 || 1,
  };
}

function thermalSize({ thermalStress }: Law): number {
  return Math.max(...thermalStress.map(Math.abs));
}

function largest(laws: Law[], measure: (law: Law) => number): number {
  return laws.reduce((most, law) => Math.max(most, measure(law)), 0);
}
