import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Table } from 'apache-arrow';
import { checkCampaignName } from '#campaign/name';
import { InputError } from '#errors';
import { readArrow } from '#formats/tables/read';
import { locateStore } from '#store/catalogue/database';

/** A campaign's tables. The optional ones exist where its analysis or sweep gives rise to them. */
export interface Results {
  samples: Table;
  summary: Table;
  histogram?: Table;
  curves?: Table;
  curvesSummary?: Table;
  layers?: Table;
  convergence?: Table;
}

/** Reads the Arrow files that the campaign's last finished run wrote. */
export async function readResults(
  name: string,
  { store }: { store?: string } = {},
): Promise<Results> {
  checkCampaignName(name);
  const folder = join(locateStore(store).folder, name);
  const read = async (table: string) => {
    const path = join(folder, `${table}.arrow`);
    return existsSync(path) ? readArrow(path) : undefined;
  };
  const [samples, summary] = [await read('samples'), await read('summary')];
  if (samples === undefined || summary === undefined) {
    throw new InputError(`${folder} holds no results. Run "${name}" to its end, or export it.`);
  }
  return {
    samples,
    summary,
    histogram: await read('histogram'),
    curves: await read('curves'),
    curvesSummary: await read('curves-summary'),
    layers: await read('layers'),
    convergence: await read('convergence'),
  };
}
