// A campaign's values and faults as messages give them, with the file and the line.

import { InputError, type Problem } from '#errors';
import { childOf, formatPath, isAbsent, type Node, type Path } from './tree.js';

const LONGEST_SHOWN = 80;
const MAX_PROBLEMS_SHOWN = 8;

/** The value on one line, as it could be typed. */
export function formatNode(node: Node): string {
  if (node.entries) {
    return `{${[...node.entries].map(([key, child]) => `${key}: ${formatNode(child)}`).join(', ')}}`;
  }
  return node.items
    ? `[${node.items.map(formatNode).join(', ')}]`
    : (node.typed ?? String(node.value));
}

/** The text with no control characters, which a terminal would obey. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** A user's text, short enough for a message. */
export function excerpt(text: string): string {
  const short = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return printable(short) || '""';
}

/** `file:line: field = value: message` */
export function describeAt(node: Node, path: Path, message: string): string {
  const value = node.entries || isAbsent(node) ? '' : ` = ${excerpt(formatNode(node))}`;
  const field = path.length === 0 ? '' : `${excerpt(formatPath(path))}${value}: `;
  return `${node.origin}: ${field}${printable(message)}`;
}

export function faultAt(node: Node, path: Path, message: string): InputError {
  return new InputError(describeAt(node, path, message));
}

/** Describes a problem at its field's line or, if the field is missing, at the line of its parent. */
export function describeProblem(root: Node, { path, message }: Problem): string {
  let node = root;
  const typedPath: Path = [];
  for (const [depth, key] of path.entries()) {
    const child = childOf(node, key);
    if (child === undefined) {
      const rest = path.slice(depth).filter((step) => step !== 0);
      return describeAt({ origin: node.origin, value: null }, [...typedPath, ...rest], message);
    }
    if (child !== node) {
      typedPath.push(key);
    }
    node = child;
  }
  return describeAt(node, typedPath, message);
}

/** Throws if there is any problem, with one line for each. */
export function refuse(root: Node, problems: Problem[]): void {
  if (problems.length > 0) {
    const lines = new Set(problems.map((problem) => describeProblem(root, problem)));
    throw new InputError([...lines].slice(0, MAX_PROBLEMS_SHOWN).join('\n'));
  }
}
