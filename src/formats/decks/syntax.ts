// What Abaqus and CalculiX both read: fields of 20 characters, 16 on a line, lines of ASCII.

const FIELD_WIDTH = 20;
const FIELDS_PER_LINE = 16;
const COMMENT_WIDTH = 96;

export function real(value: number): string {
  let text = String(value);
  for (let digits = 15; text.length >= FIELD_WIDTH; digits--) {
    text = value.toExponential(digits);
  }
  return text.includes('.') ? text : text.replace(/e|$/, '.$&');
}

export function reals(values: Iterable<number>): string {
  return Array.from(values, real).join(', ');
}

export function* inLines(fields: ArrayLike<string | number>, perLine = FIELDS_PER_LINE) {
  const all = Array.from(fields);
  for (let start = 0; start < all.length; start += perLine) {
    yield all.slice(start, start + perLine).join(', ');
  }
}

/** Any text as comment lines. Nothing in it can start a line, and so become a keyword. */
export function comment(text: string): string[] {
  const ascii = text.replace(/[^ -~]/g, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  const line = new RegExp(`.{1,${COMMENT_WIDTH}}(?= |$)|\\S{${COMMENT_WIDTH}}`, 'g');
  return (ascii.match(line) ?? []).map((part) => `** ${part.trim()}`);
}

/** Any text as the name of a material. */
export function label(text: string): string {
  const plain = text.toUpperCase().replace(/[^A-Z0-9]+/g, '_');
  return (/^[A-Z]/.test(plain) ? plain : `M_${plain}`).slice(0, 64);
}
