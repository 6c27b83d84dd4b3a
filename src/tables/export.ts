import { join } from 'node:path';
import { OperationError } from '#errors';
import { type TableContent, type TableFormat, writeTables } from '#formats/tables/write';
import {
  type CampaignRecord,
  type Definition,
  definitionOf,
  findCampaign,
  requireCampaign,
} from '#store/catalogue/campaigns';
import type { Database } from '#store/catalogue/database';
import { listedPoints } from '#store/catalogue/points';
import { fileDigest, type TableName, type WrittenFile } from '#store/run-files';
import { type Column, integerColumn, mergeColumns } from '#table';
import { VERSION } from '#version';
import { curveSummaryTable, detailTable } from './details.js';
import { histogramTable } from './histogram.js';
import { particlesTable } from './particles.js';
import type { PointTable, StoredCampaign } from './point-rows.js';
import { convergenceTable, samplesTable, summaryTable } from './summary.js';

interface TableOptions {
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
  const points = await listedPoints(db, record.run);
  const stored: StoredCampaign = { db, definition, points, signal };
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
    ['samples', samplesTable(stored)],
    ['summary', summaryTable(stored)],
    ['histogram', histogramTable(stored)],
    ['curves', detailTable(stored, 'curves')],
    ['curves-summary', curveSummaryTable(stored)],
    ['layers', detailTable(stored, 'layers')],
    ['particles', particles ? particlesTable(stored, record.numerics) : undefined],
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
  const convergence = await convergenceTable(stored);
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
