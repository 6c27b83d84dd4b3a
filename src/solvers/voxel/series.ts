import { apply, combine, invert, type Matrix } from '../../math/matrices.js';
import type { Law } from './medium.js';

/** Mixes two laws that carry the same flux: compliances and free strains are averaged. */
export class Series {
  private readonly law: Law;
  private readonly compliances = new Map<Law, Matrix>();

  constructor(private readonly order: number) {
    const [tensor, thermalStress] = [new Float64Array(order ** 2), new Float64Array(order)];
    this.law = { tensor, thermalStress, isIsotropic: true, isLayer: true, bulk: 0, shear: 0 };
  }

  /** `share` is that of the second law. The result is valid until the next call. */
  mix(first: Law, second: Law, share: number): Law {
    const { law } = this;
    law.isIsotropic = first.isIsotropic && second.isIsotropic;
    law.bulk = 1 / ((1 - share) / first.bulk + share / second.bulk);
    law.shear = 1 / ((1 - share) / first.shear + share / second.shear);
    if (law.isIsotropic) {
      const ofFirst = ((1 - share) * first.thermalStress[0]) / first.bulk;
      const ofSecond = (share * second.thermalStress[0]) / second.bulk;
      this.writeIsotropic(law.bulk * (ofFirst + ofSecond));
    } else {
      const [ofFirst, ofSecond] = [this.complianceOf(first), this.complianceOf(second)];
      const strain = combine(
        1 - share,
        apply(ofFirst, first.thermalStress),
        share,
        apply(ofSecond, second.thermalStress),
      );
      law.tensor.set(invert(combine(1 - share, ofFirst, share, ofSecond)));
      law.thermalStress.set(apply(law.tensor, strain));
    }
    return law;
  }

  private writeIsotropic(thermalPressure: number): void {
    const { tensor, thermalStress, bulk, shear } = this.law;
    const { order } = this;
    tensor.fill(0);
    for (let row = 0; row < order; row++) {
      tensor[(order + 1) * row] = shear;
      thermalStress[row] = row < 3 ? thermalPressure : 0;
    }
    for (let row = 0; order === 6 && row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        tensor[6 * row + column] = bulk + (row === column ? 4 / 3 : -2 / 3) * shear;
      }
    }
  }

  private complianceOf(law: Law): Matrix {
    const compliance = this.compliances.get(law) ?? invert(law.tensor);
    this.compliances.set(law, compliance);
    return compliance;
  }
}
