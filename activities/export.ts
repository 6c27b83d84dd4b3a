import type { TableFormat } from '#formats/tables/write';
import type { ReportOptions } from '#report/collect/index';
import { writeReport, writeReportOrFault } from '#report/write';
import type { Database } from '#store/catalogue/database';
import type { WrittenFile } from '#store/run-files';
import { exportTables } from '#tables/export';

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
