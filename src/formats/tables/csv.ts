import type { Value } from '#table';
import type { Emit, Encoder, TableHeader } from './encoder.js';

const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
// Semicolons and tabs separate fields in some spreadsheets' locales.
const NEEDS_QUOTES = /^$|^\s|\s$|[",;\t\r\n]/;

/** UTF-8 with one header line. A null is an empty field, and numbers read back exactly. */
export function createEncoder({ columns }: TableHeader, emit: Emit): Encoder {
  emit(lineOf(columns.map(({ name }) => name)));
  return {
    add(group) {
      const lines = group[0].map((_, row) => lineOf(group.map((values) => values[row])));
      emit(lines.join(''));
    },
    finish() {},
  };
}

function lineOf(values: Value[]): string {
  return `${values.map(fieldOf).join(',')}\n`;
}

function fieldOf(value: Value): string {
  if (typeof value !== 'string') {
    return value === null ? '' : String(value);
  }
  // A spreadsheet shows what follows an apostrophe as text.
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
