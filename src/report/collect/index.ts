import { setImmediate } from 'node:timers/promises';
import { Document, visit } from 'yaml';
import { analysisOf } from '#analyses/registry';
import { sampleColumns } from '#sample/columns';
import type { Point } from '#spec/point';
import { definitionOf, requireCampaign } from '#store/catalogue/campaigns';
import type { Database } from '#store/catalogue/database';
import { listedPoints, type StoredPoint } from '#store/catalogue/points';
import { readStatus } from '#store/catalogue/status';
import { summarizedColumns } from '#summary/columns';
import {
  columnsOverPoints,
  type RowBuilder,
  rowsOverPoints,
  type StoredCampaign,
} from '#tables/point-rows';
import { summaryBuilder } from '#tables/summary';
import { VERSION } from '#version';
import { DATA_FORMAT, type ReportData } from '../data.js';
import { CellCollector, defaultCellSeconds } from './cells.js';
import { DetailCollector } from './details.js';
import { featuredResults } from './featured.js';
import { REPORT_LIMITS } from './limits.js';
import { SummaryCollector } from './summary.js';

export interface ReportOptions {
  /** The estimated time that making the sample cells again may take. */
  cellSeconds?: number;
}

/** All that a report shows, from what is stored so far. */
export async function collectReport(
  db: Database,
  name: string,
  { cellSeconds }: ReportOptions,
  signal?: AbortSignal,
): Promise<ReportData> {
  const record = await requireCampaign(db, name);
  const definition = definitionOf(record);
  const { points: pointCount, total, done, failed } = await readStatus(db, record);
  const points = (await listedPoints(db, record.run)).slice(0, REPORT_LIMITS.points);
  const stored: StoredCampaign = { db, definition, points, signal };
  const specs = points.map(({ spec }) => spec);
  const results = columnsOverPoints(stored, ({ spec }) =>
    summarizedColumns(sampleColumns(spec)).filter(({ isResult }) => isResult),
  );
  const featured = featuredResults(specs, results);
  const summary = new SummaryCollector({ ...definition, points: specs }, results, featured);
  const detailCollector = new DetailCollector(db, featured);
  await readSamples(stored, summary, detailCollector);
  const { details, wantedCells } = detailCollector;

  const cellBudget = cellSeconds ?? defaultCellSeconds(points);
  const cellCollector = new CellCollector(cellBudget, record.numerics);
  for (const wanted of wantedCells) {
    details[wanted.point.index].cell = cellCollector.make(wanted);
    await setImmediate();
    signal?.throwIfAborted();
  }

  const distinct = <Item>(itemsOf: (point: Point) => Item[]) => [
    ...new Set(specs.flatMap(itemsOf)),
  ];
  return {
    format: DATA_FORMAT,
    name: record.name,
    version: VERSION,
    numerics: record.numerics,
    campaign: campaignText(definition.document),
    bareModuli: definition.bareModuli,
    analyses: distinct(({ analysis }) => [analysis.type]),
    solvers: distinct(({ analysis }) => ('solver' in analysis ? [String(analysis.solver)] : [])),
    shapes: distinct(({ recipe }) => recipe?.families.map(({ shape }) => shape) ?? []),
    confidences: distinct(({ confidence }) => [confidence]),
    totals: { points: pointCount, samples: total, done, failed },
    featured,
    ...summary.finish(),
    details,
    cells: cellCollector.cells,
  };
}

/** One pass serves both collectors. Curves are read only for the points that can keep them. */
async function readSamples(
  stored: StoredCampaign,
  summary: SummaryCollector,
  details: DetailCollector,
) {
  const builderOf = (point: StoredPoint): RowBuilder => {
    const [ofSummary, ofDetail] = [summaryBuilder(stored.db, point), details.builderOf(point)];
    return {
      add(result) {
        ofDetail?.add(result);
        return ofSummary.add(result);
      },
      async finish() {
        await ofDetail?.finish?.();
        return ofSummary.finish?.();
      },
    };
  };
  const first = stored.points.slice(0, REPORT_LIMITS.detailedPoints);
  const parts = [
    { points: first, withDetails: first.some(({ spec }) => analysisOf(spec).detailColumns) },
    { points: stored.points.slice(first.length), withDetails: false },
  ];
  for (const { points, withDetails } of parts) {
    for await (const rows of rowsOverPoints({ ...stored, points }, builderOf, { withDetails })) {
      for (const row of rows) {
        summary.add(row);
      }
    }
  }
}

/** The campaign file as YAML. */
function campaignText(document: Record<string, unknown>): string {
  const tree = new Document(document, { aliasDuplicateObjects: false });
  // Short lists and mappings of plain values go on one line, as people write them.
  visit(tree, {
    Collection(_, node) {
      const isFlat = Object.values(node.toJSON()).every((value) => typeof value !== 'object');
      node.flow = node !== tree.contents && isFlat && String(node).length < 72;
    },
  });
  const text = tree.toString({ lineWidth: 0 });
  const limit = REPORT_LIMITS.campaignCharacters;
  return text.length <= limit
    ? text
    : `${text.slice(0, text.lastIndexOf('\n', limit))}\n# Cut short. The tables' metadata hold the whole file.\n`;
}
