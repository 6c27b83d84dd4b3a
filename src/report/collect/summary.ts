// The summary table, column by column, with as many results as there is room for.

import type { Campaign } from '../../campaign/campaign.js';
import type { Column, Row } from '../../table.js';
import type { Numbers, Result, Summary } from '../data.js';
import { HALF_WIDTH_DIGITS, REPORT_LIMITS, roundedOrNull } from './limits.js';
import { NoteList } from './notes.js';
import { isExactValue, type OverlayColumns, overlayColumns } from './overlays.js';
import { studySize } from './size-study.js';

/** A pure number below this is what symmetry makes zero. */
const ROUND_OFF = 1e-14;

export class SummaryCollector {
  private readonly readers: ReturnType<typeof resultReader>[];
  private readonly omittedResults: string[];
  private readonly notes: NoteList;
  /** Of each row, the little that is needed at the end. */
  private readonly rows: Row[] = [];

  /** `columns` are the results of the samples table. */
  constructor(
    private readonly campaign: Campaign,
    columns: Column[],
    featured: string[],
  ) {
    const overlays = overlayColumns(campaign.points, columns);
    const ranked = [
      ...featured.flatMap((name) => columns.filter((column) => column.name === name)),
      ...columns.filter((column) => !featured.includes(column.name) && !isExactValue(column)),
    ];
    const room = Math.max(countThatFit(ranked, overlays, campaign.points.length), 1);
    const kept = ranked.slice(0, room);
    this.readers = columns
      .filter((column) => kept.includes(column))
      .map((column) => resultReader(column, overlays));
    this.omittedResults = ranked.slice(room).map(({ name }) => name);
    this.notes = new NoteList(campaign.warnings);
  }

  /** Takes the rows of the summary table, in order. */
  add(row: Row): void {
    const { point, n, nFailed, discretizationError, warning } = row;
    const slim: Row = { point, n, nFailed, discretizationError, warning };
    for (const reader of this.readers) {
      reader.add(row, slim);
    }
    this.notes.addRow(this.campaign.points[this.rows.length], row);
    this.rows.push(slim);
  }

  finish(): Summary {
    const { campaign, rows, omittedResults } = this;
    const results = this.readers.map(({ result }) => result);
    return {
      fields: campaign.sweptColumns.map(({ name, unit, description }) => {
        const values = campaign.points.map(({ swept }) => swept[name] ?? null);
        return { name, unit, description, values };
      }),
      results,
      n: rows.map(({ n }) => n as number),
      nFailed: rows.map(({ nFailed }) => nFailed as number),
      discretizationError: rows.map((row) => roundedOrNull(row.discretizationError, 3)),
      hasWarning: rows.map(({ warning }) => Boolean(warning)),
      notes: this.notes.list(),
      sizeFindings: studySize(campaign, results, rows),
      omittedResults,
    };
  }
}

function countThatFit(ranked: Column[], overlays: OverlayColumns, points: number): number {
  let values = 0;
  const firstBeyond = ranked.findIndex(({ name }) => {
    const lines = [...(overlays.get(name)?.values() ?? [])].flat();
    values += points * (2 + lines.length);
    return values > REPORT_LIMITS.summaryValues;
  });
  return firstBeyond < 0 ? ranked.length : firstBeyond;
}

function resultReader({ name, unit, description }: Column, overlays: OverlayColumns) {
  const lineOf = new Map<string, Numbers>();
  const newLine = (column: string) => lineOf.set(column, []).get(column) as Numbers;
  const result: Result = {
    name,
    unit,
    description,
    mean: [],
    halfWidth: [],
    overlays: [...(overlays.get(name) ?? [])].map(([label, columns]) => ({
      label,
      lines: columns.map(newLine),
    })),
  };
  const [mean, high, deviation] = [`${name}Mean`, `${name}High`, `${name}Std`];
  return {
    result,
    /** Copies to `slim` what the fit of the size effect needs in full precision. */
    add(row: Row, slim: Row): void {
      const halfWidth = typeof row[high] === 'number' ? row[high] - Number(row[mean]) : null;
      const isRoundOff = unit === '1' && Math.abs(Number(row[mean] ?? 1)) < ROUND_OFF;
      result.mean.push(isRoundOff ? 0 : roundedOrNull(row[mean]));
      result.halfWidth.push(roundedOrNull(halfWidth, HALF_WIDTH_DIGITS));
      for (const [column, line] of lineOf) {
        line.push(roundedOrNull(row[column]));
      }
      slim[mean] = row[mean];
      slim[deviation] = row[deviation];
    },
  };
}
