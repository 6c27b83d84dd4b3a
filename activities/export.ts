import type { TableFormat } from '../src/formats/tables/write.js';
import type { Database } from '../src/store/catalogue/database.js';
import { exportTables } from '../src/store/tables/export.js';
import type { WrittenFile } from '../src/store/tables/files.js';

/** Which of a campaign's files to write. */
export interface ExportChoice {
  formats: TableFormat[];
  particles?: boolean;
  report?: boolean;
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
  return exportTables(db, request.name, request, signal);
}
