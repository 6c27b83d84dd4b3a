import type { Parcel } from './activities.js';

/** An inline parcel has at most 24 kB, so one payload stays near 1 MB. */
const PARCELS_PER_RECORD = 40;

/** Records parcels one call at a time. Those that arrive during a call share the next one. */
export class Recorder {
  /** The samples and blocks recorded so far. */
  recorded = 0;
  private readonly waiting: Parcel[] = [];
  private lastCall = Promise.resolve();

  constructor(private readonly record: (parcels: Parcel[]) => Promise<number>) {}

  /** Resolves once the parcel is stored. */
  add(parcel: Parcel): Promise<void> {
    this.waiting.push(parcel);
    this.lastCall = this.lastCall.then(async () => {
      const parcels = this.waiting.splice(0, PARCELS_PER_RECORD);
      if (parcels.length > 0) {
        this.recorded += await this.record(parcels);
      }
    });
    return this.lastCall;
  }
}
