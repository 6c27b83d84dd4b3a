import type { Sample } from '../src/analyses/sample.js';
import type { NewResult } from '../src/store/catalogue/results.js';
import type { NewBlock } from '../src/store/catalogue/screenings.js';

/** What a worker sends back for the coordinator to record. */
export interface Findings {
  results?: NewResult[];
  blocks?: NewBlock[];
  /** An artefact that is of no use once these are recorded. */
  spent?: string;
}

export function toResult(series: string, { row, details }: Sample): NewResult {
  return {
    series,
    sample: row.sample as number,
    status: row.status as string,
    reason: row.reason as string | null,
    row: JSON.stringify(row),
    details: details === undefined ? null : JSON.stringify(details),
  };
}
