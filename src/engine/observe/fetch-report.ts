import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ReportOptions } from '../../report/collect/index.js';
import { REPORT_FILE } from '../../store/tables/files.js';
import type { Campaigns } from '../campaigns.js';

/** The HTML of a campaign's report as it stands now. It leaves the campaign's folder as it is. */
export async function fetchReport(
  campaigns: Campaigns,
  name: string,
  options: ReportOptions = {},
): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'rvesweep-report-'));
  try {
    await campaigns.export(name, folder, { formats: [], report: options });
    return await readFile(join(folder, REPORT_FILE), 'utf8');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
