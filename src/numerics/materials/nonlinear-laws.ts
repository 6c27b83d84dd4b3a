// The table of nonlinear laws. The material schema, the solver, the checks and the columns read it.

import { damage } from './damage.js';
import type { InternalVariable, LawDefinition } from './law.js';
import { plasticity } from './plasticity.js';

/** By the field of a material that gives the law's parameters. */
const DEFINITIONS = {
  damage,
  plasticity,
};

type Definitions = typeof DEFINITIONS;

export type LawName = keyof Definitions;
export type VariableName = { [Name in LawName]: keyof Definitions[Name]['variables'] }[LawName];

/** The fields of a material that give it a law. */
export type LawFields = { [Name in LawName]?: Parameters<Definitions[Name]['create']>[2] };

export interface NamedVariable extends InternalVariable {
  name: VariableName;
}

export interface NonlinearLaw extends Omit<LawDefinition<object>, 'variables'> {
  name: LawName;
  variables: NamedVariable[];
}

export const NONLINEAR_LAWS = Object.entries(DEFINITIONS).map(([name, definition]) => ({
  ...definition,
  name,
  variables: Object.entries(definition.variables).map(([name, rest]) => ({ ...rest, name })),
})) as NonlinearLaw[];

/** The laws that any of the materials has, in the table's order. */
export function lawsOf(materials: LawFields[]): NonlinearLaw[] {
  return NONLINEAR_LAWS.filter(({ name }) => materials.some((material) => material[name]));
}

/** The internal variables of the materials' laws, and those that every curve has. */
export function reportedVariables(materials: LawFields[]): NamedVariable[] {
  const used = lawsOf(materials);
  const reported = NONLINEAR_LAWS.flatMap((law) =>
    law.variables.filter(({ isAlwaysReported }) => isAlwaysReported || used.includes(law)),
  );
  return [...new Map(reported.map((variable) => [variable.name, variable])).values()];
}

export function hasVariable(materials: LawFields[], name: VariableName): boolean {
  return lawsOf(materials).some((law) => law.variables.some((variable) => variable.name === name));
}

export function hasSoftening(materials: LawFields[]): boolean {
  return lawsOf(materials).some(({ maySoften }) => maySoften);
}
