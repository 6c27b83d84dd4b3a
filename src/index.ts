// The library: the operations of the command line, typed.

import { type CampaignSource, campaignFrom } from './campaign/from-source.js';
import type { RunOptions } from './engine/options.js';
import type { RunSummary } from './engine/run.js';

export { type EstimateOptions, estimate } from './analyses/estimate.js';
export { type MeshCellOptions, type MeshedCell, meshCell } from './analyses/mesh-cell.js';
export type { Campaign, Point } from './campaign/campaign.js';
export { type LoadOptions, loadCampaign } from './campaign/load.js';
export { type Results, readResults } from './engine/results.js';
export {
  generateCell,
  type Homogenized,
  type HomogenizeOptions,
  homogenize,
  type SampleChoice,
} from './engine/single.js';
export { InputError, Interruption, OperationError } from './errors.js';
export { readCell, writeCell } from './formats/cell-file.js';
export { writeFields } from './formats/vtk/write.js';
export type { Cell, Particle } from './geometry/cell.js';
export type { Fields } from './solvers/fields.js';
export type { CampaignStatus } from './store/catalogue/status.js';
export type { Row } from './table.js';
export type { CampaignSource, RunOptions, RunSummary };

/** Runs or resumes a campaign, and writes its tables and its report into the store. */
export async function runCampaign(
  source: CampaignSource,
  options: RunOptions = {},
): Promise<RunSummary> {
  const campaign = await campaignFrom(source);
  // Loaded here, so that programs which only solve cells never load Prisma.
  const { runSubject } = await import('./engine/run.js');
  return runSubject(campaign, options);
}
