import type { Sample } from '#sample/compute';
import type { NewResult } from '#store/catalogue/results';
import type { NewBlock } from '#store/catalogue/screenings';

/** What a worker sends back for the coordinator to record. */
export interface TaskOutput {
  results?: NewResult[];
  blocks?: NewBlock[];
  /** A checkpoint to remove once the results are recorded. */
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
