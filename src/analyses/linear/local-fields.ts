// The local fields that `solve --fields` writes, alike for every solver.

import { ELASTICITY, type Physics } from '#numerics/materials/linear-law';
import { COMPONENT_NAMES, MANDEL_WEIGHTS, vonMises } from '#numerics/materials/mandel';
import type { FieldArray } from '#numerics/mesh/fields';

/**
 * A load case is a unit mean gradient, or a unit mean strain in one Voigt component (engineering
 * shear), so that the mean stress is that column of the stiffness. Local strains are written as
 * tensor components, and the heat flux runs against the gradient.
 */
export class LocalFields {
  private readonly loadCases;
  private readonly mandel = new Float64Array(6);

  constructor(
    private readonly physics: Physics,
    cellCount: number,
    Values: Float32ArrayConstructor | Float64ArrayConstructor = Float32Array,
  ) {
    this.loadCases = Array.from({ length: physics.order }, () => ({
      strain: new Values(physics.order * cellCount),
      stress: new Values(physics.order * cellCount),
      vonMises: new Values(physics === ELASTICITY ? cellCount : 0),
    }));
  }

  /** The cell's Voigt strain and stress begin at `start`. */
  setVoigt(
    loadCase: number,
    cell: number,
    strain: Float64Array,
    stress: Float64Array,
    start: number,
  ) {
    for (let k = 0; k < this.physics.order; k++) {
      this.write(loadCase, cell, k, strain[start + k] / (k < 3 ? 1 : 2), stress[start + k]);
      this.mandel[k] = stress[start + k] * MANDEL_WEIGHTS[k];
    }
    this.writeVonMises(loadCase, cell, this.mandel);
  }

  setMandel(loadCase: number, cell: number, strain: Float64Array, stress: Float64Array): void {
    for (let k = 0; k < this.physics.order; k++) {
      this.write(loadCase, cell, k, strain[k] / MANDEL_WEIGHTS[k], stress[k] / MANDEL_WEIGHTS[k]);
    }
    this.writeVonMises(loadCase, cell, stress);
  }

  arrays(): FieldArray[] {
    const components = this.physics === ELASTICITY ? [...COMPONENT_NAMES] : ['1', '2', '3'];
    return this.loadCases.flatMap(({ strain, stress, vonMises }, loadCase) => {
      const load = components[loadCase];
      return this.physics === ELASTICITY
        ? [
            { name: `strainUnderE${load}`, components, values: strain },
            { name: `stressUnderE${load}`, components, values: stress },
            { name: `vonMisesUnderE${load}`, values: vonMises },
          ]
        : [
            { name: `gradientUnderG${load}`, components, values: strain },
            { name: `fluxUnderG${load}`, components, values: stress },
          ];
    });
  }

  private write(loadCase: number, cell: number, k: number, strain: number, stress: number): void {
    const at = this.physics.order * cell + k;
    this.loadCases[loadCase].strain[at] = strain;
    this.loadCases[loadCase].stress[at] = this.physics === ELASTICITY ? stress : -stress;
  }

  private writeVonMises(loadCase: number, cell: number, stress: Float64Array): void {
    if (this.physics === ELASTICITY) {
      this.loadCases[loadCase].vonMises[cell] = vonMises(stress);
    }
  }
}
