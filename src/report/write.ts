import { join } from 'node:path';
import { messageOf } from '#errors';
import { writeWhole } from '#formats/pending-file';
import { maskSecrets } from '#secrets';
import type { Database } from '#store/catalogue/database';
import { fileDigest, REPORT_FILE, type WrittenFile } from '#store/run-files';
import { collectReport, type ReportOptions } from './collect/index.js';
import { faultPage, reportPage } from './page.js';

interface ReportRequest extends ReportOptions {
  name: string;
  folder: string;
}

export async function writeReport(
  db: Database,
  request: ReportRequest,
  signal?: AbortSignal,
): Promise<WrittenFile> {
  const data = await collectReport(db, request.name, request, signal);
  return writePage(request.folder, reportPage(data));
}

/** For the end of a run, which must not fail over its report: a fault becomes a page that names it. */
export async function writeReportOrFault(
  db: Database,
  request: ReportRequest,
  signal?: AbortSignal,
): Promise<WrittenFile[]> {
  try {
    return [await writeReport(db, request, signal)];
  } catch (error) {
    signal?.throwIfAborted();
    const page = faultPage(request.name, maskSecrets(messageOf(error)));
    return writePage(request.folder, page).then(
      (file) => [file],
      () => [],
    );
  }
}

async function writePage(folder: string, html: string): Promise<WrittenFile> {
  const path = join(folder, REPORT_FILE);
  writeWhole(path, [html]);
  return { name: REPORT_FILE, digest: await fileDigest(path) };
}
