import type { TableFormat } from '../src/formats/tables/write.js';
import type { ReportOptions } from '../src/report/collect/index.js';
import { writeReport, writeReportOrFault } from '../src/report/write.js';
import type { Database } from '../src/store/catalogue/database.js';
import { exportTables } from '../src/store/tables/export.js';
import type { WrittenFile } from '../src/store/tables/files.js';

/** Which of a campaign's files to write. */
export interface ExportChoice {
  formats: TableFormat[];
  particles?: boolean;
  report?: boolean | ReportOptions;
}

/** What every run leaves in its campaign's folder. */
export const RUN_OUTPUT: ExportChoice = { formats: ['parquet', 'arrow'], report: true };

export interface ExportRequest extends ExportChoice {
  name: string;
  folder: string;
}

export async function exportCampaign(
  db: Database,
  request: ExportRequest,
  signal?: AbortSignal,
): Promise<WrittenFile[]> {
  const { name, folder, formats, report } = request;
  const reportRequest = { name, folder, ...(typeof report === 'object' && report) };
  if (report && formats.length === 0) {
    return [await writeReport(db, reportRequest, signal)];
  }
  const tables = await exportTables(db, name, request, signal);
  return report ? [...tables, ...(await writeReportOrFault(db, reportRequest, signal))] : tables;
}
