import { join, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { TableFormat } from '#formats/tables/write';
import { addStoreCommand, type StoreFlags, withStore } from '../common.js';
import { printResult } from '../output/print.js';

interface Options extends StoreFlags {
  format: TableFormat;
  out?: string;
  particles?: boolean;
}

export function register(program: Command): void {
  const format = new Option('--format <format>', 'the kind of file');
  addStoreCommand(program, 'export <name>', "write a campaign's tables, also while it runs")
    .addOption(format.choices(['parquet', 'arrow', 'csv']).default('parquet'))
    .option('-o, --out <dir>', "where to write (default: the campaign's folder in the store)")
    .option('--particles', 'add a table with one row for each particle')
    .action(exportTables);
}

async function exportTables(name: string, options: Options): Promise<void> {
  const folder = resolve(options.out ?? join(options.store, name));
  const choice = { formats: [options.format], particles: options.particles };
  const written = await withStore(options, name, (client) => client.export(name, folder, choice));
  const files = written.map((file) => join(folder, file.name));
  printResult(options, { name, files }, () => files.join('\n'));
}
