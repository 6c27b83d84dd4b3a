// Whether a campaign's stresses are in Pa or in the unit of its bare moduli.

import { InputError } from '#errors';
import { hasUnit } from '#spec/field-types';
import { describeAt, excerpt, formatNode } from '../document/messages.js';
import { childrenOf, formatPath, isScalar, type Node, type Path } from '../document/tree.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { MODULUS_KEYS } from '../schema/material-schema.js';
import { type Outline, outlineUnder, readScalar } from '../schema/outline.js';

interface Occurrence {
  node: Node;
  path: Path;
}

type Kind = 'modulus' | 'stress';

/** A bare modulus this large is credibly in Pa; in MPa or GPa no solid is so stiff. */
const MIN_MODULUS_IN_PASCAL = 2e6;

/** Remembers the first modulus and the first other stress seen with a unit, and without. */
export class StressUnits {
  private readonly bare: Partial<Record<Kind, Occurrence>> = {};
  private readonly withUnit: Partial<Record<Kind, Occurrence>> = {};
  private readonly visited = new WeakMap<Node, Outline>();
  private largestModulus = 0;
  private needsPascal = false;

  add(tree: Node, analysisType: string): void {
    // The magnetic energy brings in μ0, so this law holds in SI alone.
    this.needsPascal ||= analysisType === 'magnetostriction';
    this.visit(tree, CAMPAIGN_OUTLINE, []);
    if (this.bare.modulus && this.withUnit.modulus) {
      throw mixture(this.bare.modulus, this.withUnit.modulus);
    }
  }

  /** To be called once every point is added. */
  conclude(): { bareModuli: boolean; warnings: string[] } {
    const { bare, withUnit } = this;
    const wantsPascal = withUnit.stress !== undefined || this.needsPascal;
    if (bare.modulus && wantsPascal && this.largestModulus < MIN_MODULUS_IN_PASCAL) {
      const { node, path } = bare.modulus;
      const message = 'magnetostriction needs the unit of every modulus, as in 75 GPa';
      throw withUnit.stress
        ? mixture(bare.modulus, withUnit.stress)
        : new InputError(describeAt(node, path, message));
    }
    const bareModuli = bare.modulus !== undefined && !wantsPascal;
    const isInDoubt = withUnit.modulus ?? withUnit.stress;
    const message = 'this has no unit while other stresses have one, so it is read in SI (Pa)';
    const warning =
      isInDoubt && bare.stress && describeAt(bare.stress.node, bare.stress.path, message);
    return { bareModuli, warnings: warning ? [warning] : [] };
  }

  private visit(node: Node, outline: Outline, path: Path): void {
    if (isScalar(node)) {
      this.note(node, outline, path);
    } else if (this.visited.get(node) !== outline) {
      for (const [key, child] of childrenOf(node)) {
        const inner = outlineUnder(outline, key);
        if (inner !== undefined) {
          this.visit(child, inner, [...path, key]);
        }
      }
      this.visited.set(node, outline);
    }
  }

  private note(node: Node, outline: Outline, path: Path): void {
    const isStress = outline.fields.some(
      ({ dimension }) => dimension === 'stress' || dimension === 'inverseStress',
    );
    const value = isStress ? readScalar(outline, node.value) : undefined;
    // Zero is the same in every unit.
    if (typeof value !== 'number' || value === 0) {
      return;
    }
    const kind = MODULUS_KEYS.has(String(path.at(-1))) ? 'modulus' : 'stress';
    const occurrences = hasUnit(node.value) ? this.withUnit : this.bare;
    occurrences[kind] ??= { node, path };
    if (kind === 'modulus') {
      this.largestModulus = Math.max(this.largestModulus, value);
    }
  }
}

function mixture(bare: Occurrence, { node, path }: Occurrence): InputError {
  const other = `${formatPath(path)} = ${excerpt(formatNode(node))} (${node.origin})`;
  const message = `this has no unit, but ${other} has one; give a unit to all of them or to none`;
  return new InputError(describeAt(bare.node, bare.path, message));
}
