// From the text of a YAML or JSON file to its syntax tree, forgiving the slips of hand typing.

import { Composer, Lexer, LineCounter, type ParsedNode, Parser } from 'yaml';
import { InputError } from '../../errors.js';
import { checkSize, excerpt } from './tree.js';

export interface Syntax {
  contents: ParsedNode | null;
  /** The text that the nodes' ranges refer to. */
  text: string;
  originAt(offset: number): string;
}

type OriginOfLine = (line: number) => string;

const NO_BREAK_SPACE = /[\u00a0\u2007\u202f]/g;
/** What comes along when text is pasted from Markdown, or from JSON with comments. */
const FENCE_OR_COMMENT = /^(```\w*|[ \t]*\/\/ .*)$/gm;
const TAB_WIDTHS = [2, 4, 8];
const INDENT_WITH_TAB = /^[ -]*\t[ \t-]*(?=[^\s#])/gm;
const KEY_WITHOUT_SPACE = /((?:^[ \t-]*|[{,][ \t]*)[A-Za-z][\w.]*):(?=[^\s/\\])/gm;

const ALIGN = 'check that the lines of one mapping start in the same column, each as `key: value`';
const ADVICE: Record<string, string> = {
  BAD_INDENT: `a bracket above is not closed, or the indentation is uneven: ${ALIGN}`,
  BLOCK_AS_IMPLICIT_KEY: `${ALIGN}, and quote any text that holds a colon`,
  MULTILINE_IMPLICIT_KEY: `${ALIGN}; a comment starts with #`,
};

export function parseSyntax(typed: string, originOf: OriginOfLine): Syntax {
  const text = typed
    .replace(NO_BREAK_SPACE, ' ')
    .replace(FENCE_OR_COMMENT, '')
    .replace(KEY_WITHOUT_SPACE, '$1: ');
  const readings = new Set(TAB_WIDTHS.map((width) => expandTabs(text, width)));
  const isMixed = readings.size > 1 && /^ +[^\s#]/m.test(text);
  if (!isMixed) {
    return compose(expandTabs(text, 4), originOf);
  }
  return settleTabs([...readings], originOf, text);
}

function expandTabs(text: string, width: number): string {
  const toNextStop = (line: string, piece: string) =>
    line.padEnd(line.length + width - (line.length % width)) + piece;
  return text.replace(INDENT_WITH_TAB, (indent) => indent.split('\t').reduce(toNextStop));
}

/** Tabs beside spaces are read if every usual tab width that gives valid YAML gives the same. */
function settleTabs(readings: string[], originOf: OriginOfLine, text: string): Syntax {
  const valid: Syntax[] = [];
  let failure = '';
  for (const reading of readings) {
    try {
      valid.push(compose(reading, originOf));
    } catch (error) {
      failure = `\n${(error as InputError).message}`;
    }
  }
  if (new Set(valid.map(({ contents }) => JSON.stringify(contents))).size === 1) {
    return valid[0];
  }
  const line = text.slice(0, text.search(INDENT_WITH_TAB)).split('\n').length;
  const cause = 'this line is indented by a tab and others by spaces; indent with spaces alone';
  throw new InputError(`${originOf(line)}: ${cause}${valid.length === 0 ? failure : ''}`);
}

function compose(text: string, originOf: OriginOfLine): Syntax {
  const lines = new LineCounter();
  const lineAt = (offset: number) => lines.linePos(offset).line;
  const originAt = (offset: number) => originOf(lineAt(offset));
  const composer = new Composer({ uniqueKeys: false, schema: 'core', resolveKnownTags: false });
  const documents = [...composer.compose(tokens(text, lines, originAt))];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error !== undefined) {
    const line = text.split('\n')[lineAt(error.pos[0]) - 1].trim();
    const place = line === '' ? 'here' : `at "${excerpt(line)}"`;
    const advice = ADVICE[error.code] ?? error.message;
    throw new InputError(`${originAt(error.pos[0])}: not valid YAML or JSON ${place}: ${advice}`);
  }
  const [first, second] = documents.filter(
    ({ contents }) => contents && contents.range[1] > contents.range[0],
  );
  if (second !== undefined) {
    const origin = originAt(second.range[0]);
    throw new InputError(`${origin}: a second document starts here; a file holds one campaign`);
  }
  return { contents: first?.contents ?? null, text, originAt };
}

/** Stops at the first level too many, before anything recurses into it. */
function* tokens(text: string, lines: LineCounter, originAt: Syntax['originAt']) {
  const parser = new Parser(lines.addNewLine);
  let deepest = 0;
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > deepest) {
      deepest = parser.stack.length;
      // The stack also holds the document and the scalar being read.
      checkSize(originAt(parser.offset), deepest - 2, 0);
    }
  }
  yield* parser.end();
}
