import { isElastic, type VoigtLaw } from '#numerics/materials/linear-law';
import { MATRIX_PHASE } from '#numerics/materials/material';
import { centreOf, type Section } from '#numerics/mesh/section/section';
import { type Connectivity, dissect, type Front } from '../sparse/direct/dissection.js';
import { bilinearElements } from './methods/bilinear.js';
import type { Discretization } from './methods/discretization.js';
import { fvdamSubcells } from './methods/fvdam.js';
import { rpimCells } from './methods/rpim.js';

const METHODS = { fem: bilinearElements, rpim: rpimCells, fvdam: fvdamSubcells };

export type SectionMethod = keyof typeof METHODS;

/** A discretized section. Its points are numbered element by element. */
export interface SectionModel extends Discretization {
  section: Section;
  pointsPerElement: number;
  /** The share of the section that each point stands for. */
  shares: Float64Array;
  /** The phase number of each point. */
  phases: Int32Array;
  connectivity: Connectivity;
  fronts: Front;
}

/** Places in a tensor. */
const C44 = 21;
const K22 = 4;

/** The `laws` only tell RPIM which phase is stiffer across the fibres. */
export function sectionModel(
  section: Section,
  method: SectionMethod,
  laws: VoigtLaw[],
): SectionModel {
  const moduli = laws.map((law) => law.tensor[isElastic(law) ? C44 : K22]);
  const discretization = METHODS[method](section, moduli);
  const { nodeCount, elements } = discretization;
  const pointsPerElement = elements[0].weights.length;
  const area = section.size[0] * section.size[1];
  const weights = Float64Array.from(elements.flatMap((element) => element.weights));
  const connectivity = {
    nodeCount,
    elements: elements.map(({ nodes }) => nodes),
    centres: elements.map((_, quad) => centreOf(section, quad)),
  };
  // A node held in a void would hardly restrain the rest.
  const held = elements[Math.max(0, section.phases.indexOf(MATRIX_PHASE))].nodes[0];
  return {
    ...discretization,
    section,
    pointsPerElement,
    shares: weights.map((weight) => weight / area),
    phases: Int32Array.from(weights, (_, at) => section.phases[Math.floor(at / pointsPerElement)]),
    connectivity,
    fronts: dissect(connectivity, held),
  };
}
