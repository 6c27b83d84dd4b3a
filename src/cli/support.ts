// What all commands share. Keep it light: `--help` loads it.

import { type Command, InvalidArgumentError, Option } from 'commander';

export const EXIT = {
  done: 0,
  failed: 1,
  badInput: 2,
  failedSamples: 3,
  interrupted: 130,
} as const;

export interface CommonOptions {
  store: string;
  json?: boolean;
}

export interface CampaignOptions extends CommonOptions {
  set?: string[];
}

/** Adds a command, such as `'run <file>'`, with `--store` and `--json`. */
export function addCommand(program: Command, usage: string, description: string): Command {
  const store = new Option('--store <dir>', 'the folder of the catalogue and the tables');
  return program
    .command(usage)
    .description(description)
    .addOption(store.default('rvesweep-data').env('RVESWEEP_STORE'))
    .option('--json', 'print one JSON value on stdout');
}

/** Adds a command that reads a campaign file, so it takes `--set` too. */
export function addCampaignCommand(program: Command, usage: string, description: string): Command {
  return addCommand(program, usage, description).option(
    '--set <path=value>',
    'override a field of the campaign; may be repeated',
    (setting: string, earlier: string[] = []) => [...earlier, setting],
  );
}

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!Number.isInteger(value) || value < least || value > most) {
      const range =
        most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `from ${least} up`;
      throw new InvalidArgumentError(`Give a whole number ${range}.`);
    }
    return value;
  };
}

/** Prints a command's result on stdout: `value` with `--json`, else the text. */
export function printResult(options: CommonOptions, value: unknown, text: () => string): void {
  console.log(options.json ? JSON.stringify(value) : text());
}

export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of warnings) {
    console.error(`Warning: ${warning}`);
  }
}
