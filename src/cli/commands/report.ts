import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { addStoreCommand, type StoreFlags, withStore } from '../common.js';
import { printResult } from '../output/print.js';
import { positiveNumber } from '../parsers.js';

interface Options extends StoreFlags {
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
  const { writeWhole } = await import('#formats/pending-file');
  const { REPORT_FILE } = await import('#store/run-files');
  const html = await withStore(options, name, (client) =>
    client.reportHtml(name, { cellSeconds: options.cellSeconds }),
  );
  const file = resolve(options.out ?? join(options.store, name, REPORT_FILE));
  writeWhole(file, [html]);
  printResult(options, { name, file }, () => file);
}
