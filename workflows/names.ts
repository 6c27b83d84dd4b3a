// The task queues, workflow ids and signals that clients, coordinators and workers share.

export const COORDINATOR_QUEUE = 'rvesweep-coordinator';

/** A queue for each version of the numerics, so that no other version sees a campaign's work. */
export function computeQueue(numerics: number): string {
  return `rvesweep-compute-${numerics}`;
}

/** Temporal runs one workflow of an id at a time, which makes this the campaign's lock. */
export function campaignWorkflowId(name: string): string {
  return `rvesweep/${name}`;
}

/** True pauses and false resumes. */
export const PAUSE_SIGNAL = 'pause';
