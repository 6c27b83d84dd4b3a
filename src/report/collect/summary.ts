// What a report keeps of the summary table: as many results as there is room for, the models that
// they are compared with, the size effect, and the failures and warnings.

import { capitalize } from '#formats/text/names';
import { roundTo } from '#numerics/math/scalars';
import { sampleColumns } from '#sample/columns';
import type { Campaign, Point } from '#spec/point';
import { sizeConvergence } from '#summary/convergence';
import { reasonName, slotsOf } from '#summary/models/columns';
import { modelsOf } from '#summary/models/list';
import type { Model } from '#summary/models/model';
import { physicsOf } from '#summary/models/physics';
import type { Column, Row } from '#table';
import type { Note, Numbers, Result, SizeStudyRow, SummaryData } from '../data.js';
import { DIGITS, REPORT_LIMITS, roundedOrNull } from './limits.js';

/** A pure number below this is what symmetry makes zero. */
const ROUND_OFF = 1e-14;

const NAMED_POINTS = 12;
const SEVERITY_ORDER: Note['kind'][] = ['failure', 'warning', 'model'];

/** The dilute analysis gives `eshelbyA0` as the exact value of `a0`. */
const EXACT_PREFIX = 'eshelby';

/** The summary's column for each line of an overlay, by result and then by label. */
type OverlayColumns = Map<string, Map<string, string[]>>;

export class SummaryCollector {
  private readonly collectors: ReturnType<typeof resultCollector>[];
  private readonly omittedResults: string[];
  private readonly notes: NoteCollector;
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
    this.collectors = columns
      .filter((column) => kept.includes(column))
      .map((column) => resultCollector(column, overlays));
    this.omittedResults = ranked.slice(room).map(({ name }) => name);
    this.notes = new NoteCollector(campaign.warnings);
  }

  /** Takes the rows of the summary table, in order. */
  add(row: Row): void {
    const { point, n, nFailed, discretizationError, warning } = row;
    const slim: Row = { point, n, nFailed, discretizationError, warning };
    for (const collector of this.collectors) {
      collector.add(row, slim);
    }
    this.notes.addRow(this.campaign.points[this.rows.length], row);
    this.rows.push(slim);
  }

  finish(): SummaryData {
    const { campaign, rows, omittedResults } = this;
    const results = this.collectors.map(({ result }) => result);
    return {
      fields: campaign.sweptColumns.map(({ name, unit, description }) => {
        const values = campaign.points.map(({ swept }) => swept[name] ?? null);
        return { name, unit, description, values };
      }),
      results,
      n: rows.map(({ n }) => n as number),
      nFailed: rows.map(({ nFailed }) => nFailed as number),
      discretizationError: rows.map((row) => roundedOrNull(row.discretizationError, DIGITS.error)),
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

function resultCollector({ name, unit, description }: Column, overlays: OverlayColumns) {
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
      result.halfWidth.push(roundedOrNull(halfWidth, DIGITS.halfWidth));
      for (const [column, line] of lineOf) {
        line.push(roundedOrNull(row[column]));
      }
      slim[mean] = row[mean];
      slim[deviation] = row[deviation];
    },
  };
}

function isExactValue({ name }: Column): boolean {
  return name.startsWith(EXACT_PREFIX);
}

function overlayColumns(points: Point[], results: Column[]): OverlayColumns {
  const overlays: OverlayColumns = new Map();
  const add = (result: string, label: string, line: number, column: string) => {
    const byLabel = overlays.get(result) ?? new Map<string, string[]>();
    const lines = byLabel.get(label) ?? [];
    lines[line] = column;
    overlays.set(result, byLabel.set(label, lines));
  };
  for (const { name } of results.filter(isExactValue)) {
    add(name.slice(EXACT_PREFIX.length).toLowerCase(), 'Eshelby (exact)', 0, `${name}Mean`);
  }
  for (const point of points) {
    for (const model of modelsOf(point)) {
      const label = modelLabel(model);
      for (const slot of physicsOf(point).flatMap((physics) => slotsOf(model, physics, point))) {
        add(slot.quantity, label, slot.variant, slot.value.name);
      }
    }
  }
  return overlays;
}

/** `the Mori-Tanaka estimate` becomes `Mori-Tanaka`, and a bound with two sides becomes `bounds`. */
function modelLabel({ title }: Model): string {
  const label = title.replace(/^the | estimate$/g, '').replace(/bound$/, 'bounds');
  return capitalize(label);
}

/**
 * For a sweep over `count`: fits the size effect, adds the limit for an endless cell to the
 * overlays of `results`, and returns what each count needs. `rows` are those of the summary table.
 */
function studySize(campaign: Campaign, results: Result[], rows: Row[]): SizeStudyRow[] {
  const fitted = sizeConvergence(campaign, rows, sampleColumns)?.rows ?? [];
  return results.flatMap((result) => {
    const { name } = result;
    const known = fitted.filter((row) => typeof row[`${name}Limit`] === 'number');
    if (known.length > 0) {
      const lines = ['Low', 'High'].map((end) => {
        const line: Numbers = result.mean.map(() => null);
        for (const row of known) {
          line[row.point as number] = roundedOrNull(row[`${name}Limit${end}`]);
        }
        return line;
      });
      result.overlays.push({ label: 'Endless cell (interval of the fit)', lines });
    }
    return known.map((row) => ({
      point: row.point as number,
      result: name,
      precision: row.precision as number,
      bias: roundTo(row[`${name}SizeBias`] as number, DIGITS.error),
      samplesNeeded: row[`${name}SamplesNeeded`] as number | null,
      isCheapest: row[`${name}CheapestCount`] === row.particles,
    }));
  });
}

/** Gathers the failures and warnings of summary rows, by kind of message. */
class NoteCollector {
  private readonly notes = new Map<string, Note>();

  /** `warnings` are those of the campaign file. */
  constructor(warnings: string[]) {
    for (const message of warnings) {
      this.notes.set(message, { kind: 'warning', message, points: [], count: 0 });
    }
  }

  addRow(point: Point, row: Row): void {
    if (row.reason) {
      this.add('failure', String(row.reason), point);
    }
    if (row.warning) {
      this.add('warning', String(row.warning), point);
    }
    for (const model of modelsOf(point)) {
      const reason = row[reasonName(model)];
      if (reason) {
        this.add('model', `${modelLabel(model)}: ${reason}`, point);
      }
    }
  }

  /** The most severe first, and of those the commonest. */
  list(): Note[] {
    const severity = (note: Note) => SEVERITY_ORDER.indexOf(note.kind);
    const ranked = [...this.notes.values()].sort(
      (a, b) => severity(a) - severity(b) || b.count - a.count,
    );
    const others = ranked.splice(REPORT_LIMITS.noteKinds);
    if (others.length > 0) {
      const message = `There are ${others.length} more kinds of message in the summary table`;
      ranked.push({ kind: others[0].kind, message, points: [], count: 0 });
    }
    return ranked;
  }

  private add(kind: Note['kind'], message: string, { index }: Point): void {
    // Messages that differ only in their numbers are of one kind.
    const key = kind + message.replace(/ \(\d+ samples\)|-?\d[\d.]*(e[+-]?\d+)?/g, '');
    const note = this.notes.get(key) ?? { kind, message, points: [], count: 0 };
    note.count += 1;
    if (note.points.length < NAMED_POINTS) {
      note.points.push(index);
    }
    this.notes.set(key, note);
  }
}
