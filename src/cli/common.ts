// The options that commands share, and opening what they name. Keep it light: `--help` loads it.

import { type Command, Option } from 'commander';
import type { LoadOptions } from '#campaign/load';
import type { StoreClient } from '#engine/store-client';
import { printWarnings } from './output/print.js';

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

export interface StoreFlags extends CommonOptions {
  cluster?: boolean;
}

/** Adds a command about stored campaigns, which a cluster's coordinator can answer too. */
export function addStoreCommand(program: Command, usage: string, description: string): Command {
  return addCommand(program, usage, description).option(
    '--cluster',
    "ask the cluster's coordinator, not the store here",
  );
}

/** Opens the store or the coordinator that has the campaign `name`, for the duration of `work`. */
export async function withStore<Result>(
  options: StoreFlags,
  name: string | undefined,
  work: (client: StoreClient) => Promise<Result>,
): Promise<Result> {
  const { StoreClient } = await import('#engine/store-client');
  const client = await StoreClient.open(options, name);
  try {
    return await work(client);
  } finally {
    await client.close();
  }
}

/** Loads a campaign file, and prints its warnings. */
export async function readCampaign(file: string, options: LoadOptions) {
  const { loadCampaign } = await import('#campaign/load');
  const campaign = await loadCampaign(file, options);
  printWarnings(campaign.warnings);
  return campaign;
}
