import { join } from 'node:path';
import { OperationError } from '../../errors.js';
import { type TableContent, type TableFormat, writeTables } from '../../formats/tables/write.js';
import { type Column, integerColumn, mergeColumns } from '../../table.js';
import { VERSION } from '../../version.js';
import {
  type CampaignRecord,
  type Definition,
  definitionOf,
  findCampaign,
  requireCampaign,
} from '../catalogue/campaigns.js';
import type { Database } from '../catalogue/database.js';
import { listedPoints } from '../catalogue/points.js';
import { curveSummaryTable, detailTable } from './details.js';
import { fileDigest, type TableName, type WrittenFile } from './files.js';
import { histogramTable } from './histogram.js';
import { particlesTable } from './particles.js';
import { samplesTable } from './samples.js';
import type { PointTable, Source } from './source.js';
import { convergenceTable, summaryTable } from './summary.js';

export interface TableOptions {
  folder: string;
  formats: TableFormat[];
  particles?: boolean;
}

const POINT_COLUMN = integerColumn('point', 'The number of the design point, from 0');

const CONVENTIONS =
  'Stiffnesses are in Voigt form with engineering shear, order 11 22 33 23 13 12. ' +
  'Strains and expansions are tensor components. Intervals are Student-t intervals of the mean.';

/** Writes every table that the campaign has, from what is stored so far. */
export async function exportTables(
  db: Database,
  name: string,
  { folder, formats, particles }: TableOptions,
  signal?: AbortSignal,
): Promise<WrittenFile[]> {
  const record = await requireCampaign(db, name);
  const definition = definitionOf(record);
  const source: Source = { db, definition, points: await listedPoints(db, record.run), signal };
  const files: WrittenFile[] = [];

  const write = async (table: TableName, content: Omit<TableContent, 'metadata'>) => {
    const targets = formats.map((format) => ({ format, path: join(folder, `${table}.${format}`) }));
    const columns = content.columns.map((column) => inTypedUnit(column, definition));
    await writeTables(targets, { ...content, columns, metadata: metadataOf(record, table) });
    for (const { format, path } of targets) {
      files.push({ name: `${table}.${format}`, digest: await fileDigest(path) });
    }
  };

  const tables: [TableName, PointTable | undefined][] = [
    ['samples', samplesTable(source)],
    ['summary', summaryTable(source)],
    ['histogram', histogramTable(source)],
    ['curves', detailTable(source, 'curves')],
    ['curves-summary', curveSummaryTable(source)],
    ['layers', detailTable(source, 'layers')],
    ['particles', particles ? particlesTable(source, record.numerics) : undefined],
  ];
  for (const [table, content] of tables) {
    if (content !== undefined) {
      // A particle's own shape or aspect ratio says more than the swept field of that name.
      const swept = definition.sweptColumns.map(
        (column) => content.columns.find(({ name }) => name === column.name) ?? column,
      );
      const columns = mergeColumns([[POINT_COLUMN], swept, content.columns]);
      await write(table, { columns, rows: content.rows });
    }
  }
  const convergence = await convergenceTable(source);
  if (convergence !== undefined) {
    await write('convergence', convergence);
  }
  if ((await findCampaign(db, name))?.run !== record.run) {
    throw new OperationError(
      `Campaign "${name}" was started anew during the export. Export again.`,
    );
  }
  return files;
}

/** Nothing here depends on the engine, the machine or the time, so neither do the files. */
function metadataOf(record: CampaignRecord, table: TableName): Record<string, string> {
  return {
    'rvesweep.table': table,
    'rvesweep.name': record.name,
    'rvesweep.version': VERSION,
    'rvesweep.numerics': String(record.numerics),
    'rvesweep.campaign': JSON.stringify(definitionOf(record).document),
    'rvesweep.conventions': CONVENTIONS,
  };
}

function inTypedUnit(column: Column, { bareModuli }: Definition): Column {
  return bareModuli && column.unit === 'Pa' ? { ...column, unit: 'Pa, or as typed' } : column;
}
