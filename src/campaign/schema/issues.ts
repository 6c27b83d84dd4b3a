// Turns zod's issues into messages: what is accepted at the field, and the likely cause.

import type { z } from 'zod';
import type { Problem } from '#errors';
import type { FieldType } from '#spec/field-types';
import { faultAt, refuse } from '../document/messages.js';
import { isAbsent, isScalar, type Node, nodeAt, type Path, plainOf } from '../document/tree.js';
import { describeOutline, keysOf, type Outline, outlineAt, outlineOf } from './outline.js';

type Issue = z.core.$ZodIssue;

/** Marks an issue that came without a sentence of ours. */
const NO_MESSAGE = 'unworded';

/** Reads `node`, which lies at `path` in the campaign `root`, or throws what is wrong with it. */
export function parseNode<Output>(schema: z.ZodType<Output>, root: Node, path: Path): Output {
  const node = nodeAt(root, path);
  const plain = isAbsent(node) ? undefined : plainOf(node);
  const result = schema.safeParse(plain);
  if (result.success) {
    return result.data;
  }
  const issues = schema.safeParse(plain, { error: () => NO_MESSAGE }).error?.issues ?? [];
  const problems = issues.flatMap(likeliestIssues).flatMap((issue) => {
    const inner = issue.path as Path;
    const given = node && nodeAt(node, inner);
    return describeIssue(issue, [...path, ...inner], given, outlineAt(outlineOf(schema), inner));
  });
  refuse(root, problems);
  throw result.error;
}

/** Of a union, the issues of the branch that the value was most likely meant for. */
function likeliestIssues(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union' || issue.message !== NO_MESSAGE) {
    return [issue];
  }
  const rightKind = issue.errors.filter((branch) => !branch.some(isWrongKind));
  const unknownKeyCount = (branch: Issue[]) =>
    branch.flatMap((inner) => (inner.code === 'unrecognized_keys' ? inner.keys : [])).length;
  const [best] = rightKind.sort(
    (a, b) => unknownKeyCount(a) - unknownKeyCount(b) || a.length - b.length,
  );
  const rooted = best?.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
  return rooted?.flatMap(likeliestIssues) ?? [issue];
}

function isWrongKind(issue: Issue): boolean {
  if (issue.code === 'invalid_union' && issue.path.length === 0) {
    return issue.errors.every((branch) => branch.some(isWrongKind));
  }
  const isMismatch = issue.code === 'invalid_type' || issue.code === 'invalid_value';
  return issue.path.length === 0 && (isMismatch || refusingField(issue) !== undefined);
}

function refusingField(issue: Issue): FieldType | undefined {
  return issue.code === 'custom' ? issue.params?.field : undefined;
}

function describeIssue(
  issue: Issue,
  path: Path,
  given: Node | undefined,
  outline: Outline,
): Problem[] {
  if (issue.code === 'unrecognized_keys') {
    const others = keysOf(outline).filter((key) => !issue.keys.includes(key));
    const message = `does not go with the fields beside it; accepted here: ${others.join(', ')}`;
    return issue.keys.map((key) => ({ path: [...path, key], message }));
  }
  if (issue.message !== NO_MESSAGE && refusingField(issue) === undefined) {
    return [{ path, message: issue.message }];
  }
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    return [{ path, message: `expected ${describeLimit(issue)}` }];
  }
  return [{ path, message: describeRefusal(given, outline) }];
}

export function refuseValue(given: Node, path: Path, outline: Outline): never {
  throw faultAt(given, path, describeRefusal(given, outline));
}

function describeRefusal(given: Node | undefined, outline: Outline): string {
  const expected = `expected ${describeOutline(outline)}`;
  if (isAbsent(given)) {
    return `missing; ${expected}`;
  }
  const hint = hintFor(given, outline);
  return hint ? `${expected}; ${hint}` : expected;
}

function describeLimit(issue: z.core.$ZodIssueTooSmall | z.core.$ZodIssueTooBig): string {
  const isLower = issue.code === 'too_small';
  const limit = isLower ? issue.minimum : issue.maximum;
  const [closed, open] = isLower ? ['at least', 'above'] : ['at most', 'below'];
  const amount = `${issue.inclusive === false ? open : closed} ${limit}`;
  return issue.origin === 'array'
    ? `a list of ${amount} ${limit === 1 ? 'entry' : 'entries'}`
    : amount;
}

function hintFor(given: Node, outline: Outline): string | undefined {
  if (isScalar(given)) {
    return outline.fields.map((field) => field.hint?.(given.value)).find(Boolean);
  }
  const looksLikeAxis = (given.items && !outline.items) || given.entries?.has('from');
  return looksLikeAxis ? 'to try several values, give this field under sweep' : undefined;
}
