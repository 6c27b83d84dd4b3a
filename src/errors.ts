/** Something that the user gave is wrong. Commands print the message alone and exit with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** The input is fine but the work cannot go on. Commands print the message alone and exit with 1. */
export class OperationError extends Error {
  override readonly name = 'OperationError';
}

/** An operation that trying again cannot help, so a cluster does not retry it. */
export class Refusal extends OperationError {}

/** The machine is at fault and not the sample, so the work is tried again and no row is stored. */
export class MachineFault extends OperationError {}

/** The user stopped the work. Commands print the message alone and exit with 130. */
export class Interruption extends Error {
  override readonly name = 'Interruption';
}

/** A fault in a campaign, tied to the field that causes it so that the reader can name its line. */
export interface Problem {
  /** The field as the campaign file spells it, such as `['particles', 0, 'volumeFraction']`. */
  path: (string | number)[];
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
