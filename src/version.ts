import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

export const VERSION: string = require('#root/package.json').version;

/**
 * Part of every result's key. Raise it whenever a change alters any cell or any computed number,
 * so that results of different numerics never share a table.
 */
export const NUMERICS_VERSION = 1;

/** The `NUMERICS_VERSION` in which a generated cell last changed. Screenings are keyed by it. */
export const CELLS_VERSION = 1;

/** Whether this release generates the cells of a campaign that ran with these numerics. */
export function hasSameCells(numerics: number): boolean {
  return numerics >= CELLS_VERSION && numerics <= NUMERICS_VERSION;
}

/** A path inside the installed package. */
export function packagePath(...segments: string[]): string {
  return join(dirname(require.resolve('#root/package.json')), ...segments);
}
