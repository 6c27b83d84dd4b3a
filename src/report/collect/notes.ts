import { reasonName } from '../../analyses/models/columns.js';
import { modelsOf } from '../../analyses/models/list.js';
import type { Point } from '../../campaign/campaign.js';
import type { Row } from '../../table.js';
import type { Note } from '../data.js';
import { REPORT_LIMITS } from './limits.js';
import { modelLabel } from './overlays.js';

const NAMED_POINTS = 12;
const ORDER: Note['kind'][] = ['failure', 'warning', 'model'];

/** Gathers the failures and warnings of summary rows, by kind of message. */
export class NoteList {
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

  /** The gravest first, and of those the commonest. */
  list(): Note[] {
    const gravity = (note: Note) => ORDER.indexOf(note.kind);
    const ranked = [...this.notes.values()].sort(
      (a, b) => gravity(a) - gravity(b) || b.count - a.count,
    );
    const others = ranked.splice(REPORT_LIMITS.noteKinds);
    if (others.length > 0) {
      const message = `There are ${others.length} more kinds of message in the summary table`;
      ranked.push({ kind: others[0].kind, message, points: [], count: 0 });
    }
    return ranked;
  }

  private add(kind: Note['kind'], message: string, { index }: Point): void {
    const key = kind + message.replace(/ \(\d+ samples\)|-?\d[\d.]*(e[+-]?\d+)?/g, '');
    const note = this.notes.get(key) ?? { kind, message, points: [], count: 0 };
    note.count += 1;
    if (note.points.length < NAMED_POINTS) {
      note.points.push(index);
    }
    this.notes.set(key, note);
  }
}
