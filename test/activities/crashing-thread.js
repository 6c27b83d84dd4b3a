// A worker's thread on which sample 2 crashes and sample 4 eats all memory.

import * as thread from '#activities/compute/thread';

export function solve(request, signal) {
  const samples = request.jobs.flatMap((job) => job.samples.map(([sample]) => sample));
  if (samples.includes(2)) {
    process.exit(9);
  }
  const hoard = [];
  while (samples.includes(4)) {
    hoard.push(new Array(100_000).fill(0.5));
  }
  return thread.solve(request, signal);
}
