import { isAlias, isMap, isScalar, isSeq, type Pair, type ParsedNode, type YAMLSeq } from 'yaml';
import { InputError } from '../../errors.js';
import type { Value } from '../../table.js';
import { LIMITS } from '../limits.js';
import { checkSize, excerpt, type Node, spell } from './tree.js';
import { parseSyntax, type Syntax } from './yaml-syntax.js';

type Entry = Pair<ParsedNode, ParsedNode | null>;

/** What an anchor names, and how much an alias to it adds to the tree. */
interface Anchored {
  node: Node;
  valueCount: number;
  height: number;
}

/** Reads YAML or JSON. `originOf` words a line number for messages. */
export function parseTree(text: string, originOf: (line: number) => string): Node {
  const syntax = parseSyntax(text, originOf);
  if (syntax.contents === null) {
    return { origin: originOf(1), value: null };
  }
  return new TreeBuilder(syntax).build(
    syntax.contents,
    syntax.originAt(syntax.contents.range[0]),
    0,
  );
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
      const key = spell(this.build(pairs[index].key, origin, depth + 1));
      let child = this.build(pairs[index].value, origin, depth + 1);
      while (this.continuesNumber(pairs[index], pairs[index + 1])) {
        child = { origin, value: `${spell(child)},${this.textOf(pairs[++index].key)}` };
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
