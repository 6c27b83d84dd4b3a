// The law of each voxel, and where its history lies.

import { ElasticLaw, type Law } from '#numerics/materials/law';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { stiffnessFromVoigt } from '#numerics/materials/mandel';
import {
  hasElasticAxis,
  isotropicConstants,
  type Material,
  materialsByPhase,
  type Phases,
} from '#numerics/materials/material';
import {
  lawsOf,
  NONLINEAR_LAWS,
  type NonlinearLaw,
  reportedVariables,
  type VariableName,
} from '#numerics/materials/nonlinear-laws';
import { expansionOf, moduliOf } from '#numerics/materials/properties';
import type { Matrix } from '#numerics/math/matrices';
import type { Quaternion } from '#numerics/math/vectors';
import { forEachPart, type VoxelGrid } from '#numerics/mesh/voxel/grid';
import { type Medium, mediumOf } from '../composite-voxels/medium.js';
import { LaminateLaw, LaminateScratch, VoigtAverageLaw } from './cut-voxel-laws.js';

/** The parts of voxels whose law has a given internal variable, as parallel lists. */
export interface MaterialPoints {
  voxels: number[];
  phases: number[];
  /** The share of its voxel that the part fills. */
  fractions: number[];
  /** The variable's index in the history. */
  indices: number[];
}

export interface VoxelLaws {
  /** By voxel. Their histories follow one another in this order. */
  laws: Law[];
  historyLength: number;
  /** For each internal variable that is reported. */
  points: Map<VariableName, MaterialPoints>;
  /** True if the law of any voxel may soften. */
  maySoften: boolean;
}

interface RegionLaw extends Pick<NonlinearLaw, 'variables' | 'maySoften'> {
  law: Law;
}

interface Part {
  region: number;
  fraction: number;
}

/** Cut voxels are mixed as the elastic solver mixes them, so that the initial slope is its stiffness. */
export function voxelLaws(grid: VoxelGrid, phases: Phases): VoxelLaws {
  const medium = mediumOf(ELASTICITY, phases, grid.regions);
  const regionLaws = lawsByRegion(grid, phases, medium);
  const isLayer = medium.laws.map((law) => law.isLayer);
  const scratches: LaminateScratch[] = [];
  const points = new Map<VariableName, MaterialPoints>();
  for (const { name } of reportedVariables(materialsByPhase(phases))) {
    points.set(name, { voxels: [], phases: [], fractions: [], indices: [] });
  }
  const result: VoxelLaws = { laws: [], historyLength: 0, points, maySoften: false };
  grid.voxels.forEach((content, voxel) => {
    const parts: Part[] = [];
    forEachPart(grid, voxel, (region, fraction) => parts.push({ region, fraction }));
    parts.sort((a, b) => Number(isLayer[b.region]) - Number(isLayer[a.region]));
    let mixed = regionLaws[parts[0].region].law;
    let filled = 0;
    parts.forEach(({ region, fraction }, depth) => {
      const { law, variables, maySoften } = regionLaws[region];
      const at = result.historyLength + (law === mixed ? 0 : mixed.historyLength);
      for (const { name, index } of variables) {
        const list = points.get(name) as MaterialPoints;
        list.voxels.push(voxel);
        list.phases.push(grid.regions[region].phase);
        list.fractions.push(fraction);
        list.indices.push(at + index);
      }
      result.maySoften ||= maySoften;
      filled += fraction;
      if (law === mixed) {
        return;
      }
      scratches[depth] ??= new LaminateScratch();
      const normal = grid.cuts.normals.subarray(3 * ~content, 3 * ~content + 3);
      mixed = isLayer[region]
        ? new LaminateLaw(mixed, law, fraction / filled, normal, scratches[depth])
        : new VoigtAverageLaw(mixed, law, fraction / filled, scratches[depth].second);
    });
    result.laws.push(mixed);
    result.historyLength += mixed.historyLength;
  });
  return result;
}

/** Regions of equal isotropic materials share one law, so that no interface lies between them. */
function lawsByRegion({ regions }: VoxelGrid, phases: Phases, medium: Medium): RegionLaw[] {
  const materials = materialsByPhase(phases);
  const shared = new Map<string, RegionLaw>();
  return regions.map(({ phase, rotation }, region) => {
    const material = materials[phase];
    const { elasticity, cte } = material;
    const parameters = NONLINEAR_LAWS.map(({ name }) => material[name]);
    const key = JSON.stringify([elasticity, cte, parameters, hasElasticAxis(material) && rotation]);
    const law = shared.get(key) ?? createLaw(material, medium.laws[region].tensor, rotation);
    shared.set(key, law);
    return law;
  });
}

/** An elastic phase takes the elastic solver's `voigtStiffness`, which caps near-rigid particles. */
function createLaw(material: Material, voigtStiffness: Matrix, rotation?: Quaternion): RegionLaw {
  const elasticity = isotropicConstants(material);
  const expansion = expansionOf(material, rotation);
  const [nonlinear] = lawsOf([material]);
  if (nonlinear && elasticity && elasticity.E > 0) {
    const { name, create, variables, maySoften } = nonlinear;
    const law = create(moduliOf(elasticity), expansion, material[name] as object);
    return { law, variables, maySoften };
  }
  const law = new ElasticLaw(stiffnessFromVoigt(voigtStiffness), expansion);
  return { law, variables: [], maySoften: false };
}
