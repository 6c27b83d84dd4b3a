import { setImmediate } from 'node:timers/promises';
import { analysisOf, sampleColumns } from '../../analyses/index.js';
import { summarizedColumns } from '../../analyses/summary/columns.js';
import type { Point } from '../../campaign/campaign.js';
import { definitionOf, requireCampaign } from '../../store/catalogue/campaigns.js';
import type { Database } from '../../store/catalogue/database.js';
import { listedPoints, type StoredPoint } from '../../store/catalogue/points.js';
import { readStatus } from '../../store/catalogue/status.js';
import {
  columnsOverPoints,
  type PointReader,
  rowsOverPoints,
  type Source,
} from '../../store/tables/source.js';
import { summarize } from '../../store/tables/summary.js';
import { VERSION } from '../../version.js';
import { DATA_FORMAT, type ReportData } from '../data.js';
import { campaignText } from './campaign-text.js';
import { CellMaker, usualCellSeconds } from './cells.js';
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
  const status = await readStatus(db, record);
  const points = (await listedPoints(db, record.run)).slice(0, REPORT_LIMITS.points);
  const source: Source = { db, definition, points, signal };
  const specs = points.map(({ spec }) => spec);
  const results = columnsOverPoints(source, ({ spec }) =>
    summarizedColumns(sampleColumns(spec)).filter(({ isResult }) => isResult),
  );
  const featured = featuredResults(specs, results);
  const summary = new SummaryCollector({ ...definition, points: specs }, results, featured);
  const collector = new DetailCollector(db, featured);
  await readSamples(source, summary, collector);
  const { details, wantedCells } = collector;

  const maker = new CellMaker(cellSeconds ?? usualCellSeconds(points), record.numerics);
  for (const wanted of wantedCells) {
    details[wanted.point.index].cell = maker.make(wanted);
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
    totals: {
      points: status.points,
      samples: status.total,
      done: status.done,
      failed: status.failed,
    },
    featured,
    ...summary.finish(),
    details,
    cells: maker.cells,
  };
}

/** One pass serves both collectors. Curves are read only for the points that can keep them. */
async function readSamples(source: Source, summary: SummaryCollector, details: DetailCollector) {
  const readerOf = (point: StoredPoint): PointReader => {
    const [ofSummary, ofDetail] = [summarize(source.db, point), details.readerOf(point)];
    return {
      add(result) {
        ofDetail?.add(result);
        return ofSummary.add(result);
      },
      async finish() {
        await ofDetail?.finish?.();
        return (await ofSummary.finish?.()) ?? [];
      },
    };
  };
  const first = source.points.slice(0, REPORT_LIMITS.detailedPoints);
  const stretches = [
    { points: first, withDetails: first.some(({ spec }) => analysisOf(spec).detailColumns) },
    { points: source.points.slice(first.length), withDetails: false },
  ];
  for (const { points, withDetails } of stretches) {
    for await (const rows of rowsOverPoints({ ...source, points }, readerOf, { withDetails })) {
      for (const row of rows) {
        summary.add(row);
      }
    }
  }
}
