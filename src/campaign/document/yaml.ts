// From the text of a YAML or JSON file to its tree, forgiving the slips of hand typing.

import {
  Composer,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Pair,
  type ParsedNode,
  Parser,
  type YAMLSeq,
} from 'yaml';
import { InputError } from '#errors';
import type { Value } from '#table';
import { LIMITS } from './limits.js';
import { excerpt, formatNode } from './messages.js';
import { checkSize, type Node } from './tree.js';

type Entry = Pair<ParsedNode, ParsedNode | null>;

/** What an anchor names, and how much an alias to it adds to the tree. */
interface Anchored {
  node: Node;
  valueCount: number;
  height: number;
}

/** Reads YAML or JSON. `originOf` names a line in messages. */
export function parseTree(text: string, originOf: OriginOfLine): Node {
  const syntax = parseSyntax(text, originOf);
  const { contents, originAt } = syntax;
  if (contents === null) {
    return { origin: originOf(1), value: null };
  }
  return new TreeBuilder(syntax).build(contents, originAt(contents.range[0]), 0);
}

class TreeBuilder {
  private readonly anchors = new Map<string, Anchored>();
  private aliasCount = 0;
  private valueCount = 0;
  private deepest = 0;

  constructor(private readonly syntax: Syntax) {}

  build(source: ParsedNode | null, origin: string, depth: number): Node {
    if (isAlias(source)) {
      return { ...this.followAlias(source.source, origin, depth), origin };
    }
    const { valueCount, deepest } = this;
    this.deepest = depth;
    checkSize(origin, depth, ++this.valueCount);
    const node = this.convert(source, origin, depth);
    if (source?.anchor) {
      const size = { valueCount: this.valueCount - valueCount, height: this.deepest - depth };
      this.anchors.set(source.anchor, { node, ...size });
    }
    this.deepest = Math.max(deepest, this.deepest);
    return node;
  }

  private convert(source: ParsedNode | null, origin: string, depth: number): Node {
    if (isMap(source)) {
      return { origin, entries: this.entriesOf(source.items as Entry[], depth) };
    }
    if (isSeq(source)) {
      this.refuseDecimalCommas(source as YAMLSeq.Parsed, origin);
      const items = source.items as ParsedNode[];
      return { origin, items: items.map((item) => this.build(item, this.at(item), depth + 1)) };
    }
    const value = isScalar(source) ? (source.value as Value) : null;
    if (typeof value === 'number' && isScalar(source)) {
      return { origin, value, typed: source.source };
    }
    // Word processors curl quotation marks, which YAML then takes for part of the text.
    return { origin, value: typeof value === 'string' ? unquote(value) : value };
  }

  private entriesOf(pairs: Entry[], depth: number): Map<string, Node> {
    const entries = new Map<string, Node>();
    const merged: Node[] = [];
    for (let index = 0; index < pairs.length; index++) {
      const origin = this.at(pairs[index].key);
      const key = formatNode(this.build(pairs[index].key, origin, depth + 1));
      let child = this.build(pairs[index].value, origin, depth + 1);
      while (this.continuesNumber(pairs[index], pairs[index + 1])) {
        child = { origin, value: `${formatNode(child)},${this.textOf(pairs[++index].key)}` };
      }
      if (key === '<<') {
        merged.push(...(child.items ?? [child]));
      } else if (entries.has(key)) {
        const first = entries.get(key)?.origin;
        throw new InputError(`${origin}: ${excerpt(key)} is given twice, first at ${first}`);
      } else {
        entries.set(key, child);
      }
    }
    return withMerged(entries, merged);
  }

  /** YAML reads `{ nu: 0,3 }` as `nu: 0` and a key `3` with no value, which can only be 0,3. */
  private continuesNumber(pair: Entry, next: Entry | undefined): boolean {
    return next?.value === null && this.joinedByComma(pair.value ?? pair.key, next.key);
  }

  private joinedByComma(left: ParsedNode, right: ParsedNode): boolean {
    const joint = this.syntax.text.slice(left.range[1] - 1, right.range[0] + 1);
    return /^\d,\d$/.test(joint) && isScalar(left) && isScalar(right);
  }

  /** `[1,2,3]` is three numbers, but `[0,1, 0,2]` and `[0,05]` may hold decimal commas. */
  private refuseDecimalCommas(list: YAMLSeq.Parsed, origin: string): void {
    const joints = list.items.slice(1).map((right, index) => {
      const left = list.items[index];
      const isTight = this.joinedByComma(left, right);
      const pair = isTight ? `${this.textOf(left)},${this.textOf(right)}` : '';
      return { isTight, number: /(?:^|[\s;])([-+]?\d+,\d+)(?![\d.])/.exec(pair)?.[1] };
    });
    const suspect = joints.find(({ number }) => number !== undefined)?.number;
    if (suspect === undefined) {
      return;
    }
    const text = this.textOf(list);
    const hasOtherSeparator = text.includes(';') || joints.some(({ isTight }) => !isTight);
    if (hasOtherSeparator || joints.some(({ number }) => /,0\d/.test(number ?? ''))) {
      const cause = `the comma in ${suspect} may be a decimal comma or may separate two values`;
      const fix = `write ${suspect.replace(',', '.')}, or put a space after each comma of the list`;
      throw new InputError(`${origin}: ${excerpt(text)} is ambiguous: ${cause}; ${fix}`);
    }
  }

  private followAlias(name: string, origin: string, depth: number): Node {
    const anchored = this.anchors.get(name);
    if (anchored === undefined) {
      const alias = excerpt(name);
      throw new InputError(`${origin}: the alias *${alias} needs a complete &${alias} before it`);
    }
    if (++this.aliasCount > LIMITS.aliases) {
      const limit = LIMITS.aliases.toLocaleString('en-US');
      throw new InputError(`${origin}: more than the limit of ${limit} aliases`);
    }
    this.valueCount += anchored.valueCount;
    this.deepest = Math.max(this.deepest, depth + anchored.height);
    checkSize(origin, this.deepest, this.valueCount);
    return anchored.node;
  }

  private at(source: ParsedNode): string {
    return this.syntax.originAt(source.range[0]);
  }

  private textOf({ range }: ParsedNode): string {
    return this.syntax.text.slice(range[0], range[1]);
  }
}

function unquote(text: string): string {
  return text.replace(/^[“”„‘’«](.*)[“”‘’»]$/, '$1');
}

/** YAML's `<<`: a mapping's own keys win, then the earlier of those merged in. */
function withMerged(entries: Map<string, Node>, merged: Node[]): Map<string, Node> {
  for (const source of merged) {
    if (source.entries === undefined) {
      throw new InputError(`${source.origin}: << takes a mapping, or a list of mappings`);
    }
    for (const [key, child] of source.entries) {
      entries.set(key, entries.get(key) ?? child);
    }
  }
  return entries;
}

interface Syntax {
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

function parseSyntax(typed: string, originOf: OriginOfLine): Syntax {
  const text = typed
    .replace(NO_BREAK_SPACE, ' ')
    .replace(FENCE_OR_COMMENT, '')
    .replace(KEY_WITHOUT_SPACE, '$1: ');
  const readings = new Set(TAB_WIDTHS.map((width) => expandTabs(text, width)));
  const isMixed = readings.size > 1 && /^ +[^\s#]/m.test(text);
  if (!isMixed) {
    return compose(expandTabs(text, 4), originOf);
  }
  return resolveTabWidth([...readings], originOf, text);
}

function expandTabs(text: string, width: number): string {
  const toNextStop = (line: string, piece: string) =>
    line.padEnd(line.length + width - (line.length % width)) + piece;
  return text.replace(INDENT_WITH_TAB, (indent) => indent.split('\t').reduce(toNextStop));
}

/** Tabs beside spaces are read if every usual tab width that gives valid YAML gives the same. */
function resolveTabWidth(readings: string[], originOf: OriginOfLine, text: string): Syntax {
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
