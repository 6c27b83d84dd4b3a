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

export interface NamedOptions extends CommonOptions {
  cluster?: boolean;
}

/** Adds a command about stored campaigns, which a cluster's coordinator can answer too. */
export function addStoreCommand(program: Command, usage: string, description: string): Command {
  return addCommand(program, usage, description).option(
    '--cluster',
    "ask the cluster's coordinator, not the store here",
  );
}

/** Parses an amount of memory such as `8GB` or `512M`, to bytes. */
export function memorySize(text: string): number {
  const [, amount, prefix] = /^(\d+(?:\.\d+)?) ?([MGT])i?B?$/i.exec(text.trim()) ?? [];
  if (!(Number(amount) > 0)) {
    throw new InvalidArgumentError('Give an amount with its unit, such as 8GB or 512MB.');
  }
  return Number(amount) * 1024 ** (2 + 'MGT'.indexOf(prefix.toUpperCase()));
}

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) {
    throw new InvalidArgumentError('Give a number above 0.');
  }
  return Number(text);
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
