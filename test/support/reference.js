import { readFileSync } from 'node:fs';

/** The values in test/reference/<name>.json, which come from papers and independent programs. */
export function readReference(name) {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));
}
