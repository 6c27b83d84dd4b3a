import { InputError, type Problem } from '../../errors.js';
import {
  childOf,
  excerpt,
  isAbsent,
  type Node,
  type Path,
  printable,
  spell,
  spellPath,
} from './tree.js';

const MOST_PROBLEMS_SHOWN = 8;

/** `file:line: field = value: message` */
export function describeAt(node: Node, path: Path, message: string): string {
  const value = node.entries || isAbsent(node) ? '' : ` = ${excerpt(spell(node))}`;
  const field = path.length === 0 ? '' : `${excerpt(spellPath(path))}${value}: `;
  return `${node.origin}: ${field}${printable(message)}`;
}

export function faultAt(node: Node, path: Path, message: string): InputError {
  return new InputError(describeAt(node, path, message));
}

/** Words a problem at its field's line or, if the field is missing, at the line of its parent. */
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
    throw new InputError([...lines].slice(0, MOST_PROBLEMS_SHOWN).join('\n'));
  }
}
