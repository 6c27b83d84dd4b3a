// The law of a cut voxel: a laminate of its parts (Kabel, Merkert and Schneider 2015).

import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import { IsotropicLaminate } from './isotropic-laminate.js';
import { Laminate } from './laminate.js';
import type { Law, Medium } from './medium.js';
import { Series } from './series.js';

/** Fitted to converged solutions for spheres and spheroids at contrasts from 20 to 10,000. */
const EASED_CONTRAST = 8;

/** A particle more slender than this carries load along its surface, so it is eased less. */
const STOUT_SLENDERNESS = 3;

export function hasIsotropicSolids({ order, laws }: Medium): boolean {
  return order === 6 && laws.every(({ isIsotropic }) => isIsotropic);
}

export class Mixer {
  private readonly isotropic = new IsotropicLaminate();
  private readonly general: Laminate | undefined;
  private readonly series: Series;
  /** By region: the most that a layer may be stiffer than the matrix, times the matrix's share. */
  private readonly ceilings: number[];

  constructor(
    private readonly medium: Medium,
    private readonly grid: VoxelGrid,
  ) {
    this.general = hasIsotropicSolids(medium) ? undefined : new Laminate(medium.order);
    this.series = new Series(medium.order);
    this.ceilings = grid.regions.map(({ slenderness = 1 }) =>
      medium.easesLayers ? EASED_CONTRAST * Math.max(1, slenderness / STOUT_SLENDERNESS) : Infinity,
    );
  }

  /** The result is valid until the next call. */
  mix(cut: number): Pick<Law, 'tensor' | 'thermalStress'> {
    if (this.general !== undefined) {
      this.addParts(cut, this.general);
      return this.general;
    }
    this.mixIsotropic(cut).expand();
    return this.isotropic;
  }

  /** Only the laminate's constants, if the medium `hasIsotropicSolids`. */
  mixIsotropic(cut: number): IsotropicLaminate {
    this.addParts(cut, this.isotropic);
    this.isotropic.finish();
    return this.isotropic;
  }

  private addParts(cut: number, laminate: Laminate | IsotropicLaminate): void {
    const { firstPart, regions, fractions, normals } = this.grid.cuts;
    const { laws } = this.medium;
    const first = firstPart[cut];
    const end = firstPart[cut + 1];
    for (let axis = 0; axis < 3; axis++) {
      laminate.normal[axis] = normals[3 * cut + axis];
    }
    const matrixShare = regions[first] === 0 && laws[0].isLayer ? fractions[first] : 0;
    laminate.start();
    let borrowed = 0;
    // Backwards, so that the matrix comes last and knows how much the others have borrowed.
    for (let part = end - 1; part >= first; part--) {
      const region = regions[part];
      if (laws[region].isLayer) {
        const easing = this.easing(region, matrixShare);
        const volume = region === 0 ? fractions[part] - borrowed : fractions[part] / (1 - easing);
        const law = easing > 0 ? this.series.mix(laws[region], laws[0], easing) : laws[region];
        borrowed += volume - fractions[part];
        laminate.addLayer(law, volume);
      }
    }
    for (let part = first; part < end; part++) {
      if (!laws[regions[part]].isLayer) {
        laminate.addAveraged(laws[regions[part]], fractions[part]);
      }
    }
  }

  /**
   * A layer far stiffer than the matrix forbids strain in its plane. Along a curved surface those
   * planes differ and lock the grid, which then errs in proportion to the voxel's edge. So the layer
   * takes this share of matrix into itself, in series, which changes little across the interface.
   */
  private easing(region: number, matrixShare: number): number {
    const { laws } = this.medium;
    return Math.max(0, matrixShare / this.ceilings[region] - laws[0].shear / laws[region].shear);
  }
}
