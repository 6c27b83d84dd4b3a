// The law of each voxel, and where its history lies.

import { DAMAGE, DamageLaw } from '../../materials/damage.js';
import { ElasticLaw, type Law } from '../../materials/law.js';
import { stiffnessFromVoigt } from '../../materials/mandel.js';
import {
  isIsotropic,
  type Material,
  materialsByPhase,
  type Phases,
} from '../../materials/material.js';
import { EFFECTIVE_STRAIN, PlasticLaw } from '../../materials/plasticity.js';
import { expansionOf, moduliOf } from '../../materials/properties.js';
import type { Matrix } from '../../math/matrices.js';
import type { Quaternion } from '../../math/vectors.js';
import { forEachPart, type VoxelGrid } from '../../mesh/voxel/grid.js';
import { type Medium, mediumOf } from '../voxel/medium.js';
import { AverageLaw } from './average.js';
import { LaminateLaw, LaminateScratch } from './laminate.js';

export type InternalVariable = 'damage' | 'plasticStrain';

/** The parts of voxels that have one internal variable. The lists run side by side. */
export interface Carriers {
  voxels: number[];
  phases: number[];
  /** The share of its voxel that the part fills. */
  fractions: number[];
  /** The variable's index in the history. */
  places: number[];
}

export interface VoxelLaws {
  /** By voxel. Their histories follow one another in this order. */
  laws: Law[];
  historyLength: number;
  carriers: Record<InternalVariable, Carriers>;
}

interface Part {
  region: number;
  fraction: number;
}

/** Cut voxels are mixed as the elastic solver mixes them, so that both have one first slope. */
export function voxelLaws(grid: VoxelGrid, phases: Phases): VoxelLaws {
  const medium = mediumOf('elastic', phases, grid.regions);
  const regionLaws = lawsByRegion(grid, phases, medium);
  const isLayer = medium.laws.map((law) => law.isLayer);
  const scratches: LaminateScratch[] = [];
  const result: VoxelLaws = {
    laws: [],
    historyLength: 0,
    carriers: { damage: noCarriers(), plasticStrain: noCarriers() },
  };
  grid.voxels.forEach((content, voxel) => {
    const parts: Part[] = [];
    forEachPart(grid, voxel, (region, fraction) => parts.push({ region, fraction }));
    parts.sort((a, b) => Number(isLayer[b.region]) - Number(isLayer[a.region]));
    let mixed = regionLaws[parts[0].region];
    let filled = 0;
    parts.forEach(({ region, fraction }, depth) => {
      const law = regionLaws[region];
      const at = result.historyLength + (law === mixed ? 0 : mixed.historyLength);
      noteCarrier(result, law, at, voxel, grid.regions[region].phase, fraction);
      filled += fraction;
      if (law === mixed) {
        return;
      }
      scratches[depth] ??= new LaminateScratch();
      const normal = grid.cuts.normals.subarray(3 * ~content, 3 * ~content + 3);
      mixed = isLayer[region]
        ? new LaminateLaw(mixed, law, fraction / filled, normal, scratches[depth])
        : new AverageLaw(mixed, law, fraction / filled, scratches[depth].second);
    });
    result.laws.push(mixed);
    result.historyLength += mixed.historyLength;
  });
  return result;
}

/** Regions of equal isotropic materials share one law, so that no interface lies between them. */
function lawsByRegion({ regions }: VoxelGrid, phases: Phases, medium: Medium): Law[] {
  const materials = materialsByPhase(phases);
  const shared = new Map<string, Law>();
  return regions.map(({ phase, rotation }, region) => {
    const { elasticity, cte, damage, plasticity } = materials[phase];
    const hasAxis = typeof cte === 'object' || (elasticity && !isIsotropic(elasticity));
    const key = JSON.stringify([elasticity, cte, damage, plasticity, hasAxis && rotation]);
    const law = shared.get(key) ?? lawOf(materials[phase], medium.laws[region].tensor, rotation);
    shared.set(key, law);
    return law;
  });
}

/** An elastic phase takes the elastic solver's `voigtStiffness`, which caps near-rigid particles. */
function lawOf(material: Material, voigtStiffness: Matrix, rotation?: Quaternion): Law {
  const { elasticity, damage, plasticity } = material;
  const expansion = expansionOf(material, rotation);
  if (elasticity !== undefined && isIsotropic(elasticity) && elasticity.E > 0) {
    if (damage !== undefined) {
      return new DamageLaw(moduliOf(elasticity), expansion, damage);
    }
    if (plasticity !== undefined) {
      return new PlasticLaw(moduliOf(elasticity), expansion, plasticity);
    }
  }
  return new ElasticLaw(stiffnessFromVoigt(voigtStiffness), expansion);
}

function noCarriers(): Carriers {
  return { voxels: [], phases: [], fractions: [], places: [] };
}

function noteCarrier(
  { carriers }: VoxelLaws,
  law: Law,
  at: number,
  voxel: number,
  phase: number,
  fraction: number,
): void {
  if (law.historyLength === 0) {
    return;
  }
  const isDamage = law instanceof DamageLaw;
  const list = isDamage ? carriers.damage : carriers.plasticStrain;
  list.voxels.push(voxel);
  list.phases.push(phase);
  list.fractions.push(fraction);
  list.places.push(at + (isDamage ? DAMAGE : EFFECTIVE_STRAIN));
}
