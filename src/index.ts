// The library: the operations of the command line, typed.

import { type CampaignSource, campaignFrom } from '#campaign/load';
import type { RunOptions } from '#engine/options';
import type { RunSummary } from '#engine/run';

export { type LoadOptions, loadCampaign } from '#campaign/load';
export { InputError, Interruption, OperationError } from '#errors';
export { readCell, writeCell } from '#formats/cells/file';
export { writeFields } from '#formats/vtk/write';
export type { Cell, Particle } from '#numerics/geometry/cell';
export type { Fields } from '#numerics/mesh/fields';
export { type EstimateOptions, estimate } from '#operations/estimate';
export { type MeshCellOptions, type MeshedCell, meshCell } from '#operations/mesh-cell';
export { type Results, readResults } from '#operations/read-results';
export {
  generateCell,
  type Homogenized,
  type HomogenizeOptions,
  homogenize,
  type SampleChoice,
} from '#operations/solve-cell';
export type { Campaign, Point } from '#spec/point';
export type { CampaignStatus } from '#store/catalogue/status';
export type { Row } from '#table';
export type { CampaignSource, RunOptions, RunSummary };

/** Runs or resumes a campaign, and writes its tables and its report into the store. */
export async function runCampaign(
  source: CampaignSource,
  options: RunOptions = {},
): Promise<RunSummary> {
  const campaign = await campaignFrom(source);
  // Loaded here, so that programs which only solve cells never load Prisma.
  const { runOnEngine } = await import('#engine/run');
  return runOnEngine(campaign, options);
}
