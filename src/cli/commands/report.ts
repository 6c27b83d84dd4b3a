import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { addStoreCommand, type NamedOptions, positiveNumber, printResult } from '../support.js';

interface Options extends NamedOptions {
  out?: string;
  cellSeconds: number;
}

export function register(program: Command): void {
  addStoreCommand(program, 'report <name>', "write a campaign's report, also while it runs")
    .option('-o, --out <file>', "where to write (default: report.html in the campaign's folder)")
    .option('--cell-seconds <s>', 'the time that making the 3D cells may take', positiveNumber, 20)
    .action(report);
}

async function report(name: string, options: Options): Promise<void> {
  const { Campaigns } = await import('../../engine/campaigns.js');
  const { fetchReport } = await import('../../engine/observe/fetch-report.js');
  const { writeWhole } = await import('../../formats/pending-file.js');
  const { REPORT_FILE } = await import('../../store/tables/files.js');
  const html = await Campaigns.use(options, name, (campaigns) =>
    fetchReport(campaigns, name, { cellSeconds: options.cellSeconds }),
  );
  const file = resolve(options.out ?? join(options.store, name, REPORT_FILE));
  writeWhole(file, [html]);
  printResult(options, { name, file }, () => file);
}
