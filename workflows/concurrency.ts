/** Like `Promise.all`, but waits for all after a failure, so that no work is left running. */
export async function settleAll<Value>(promises: Promise<Value>[]): Promise<Value[]> {
  const outcomes = await Promise.allSettled(promises);
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') {
      throw outcome.reason;
    }
    return outcome.value;
  });
}

/** Calls `work` on each number in [from, to), at most `limit` at once. A failure starts no more. */
export async function forEachLimited(
  [from, to]: [number, number],
  limit: number,
  work: (index: number) => Promise<void>,
): Promise<void> {
  let next = from;
  const lane = async () => {
    try {
      while (next < to) {
        await work(next++);
      }
    } finally {
      next = to;
    }
  };
  await settleAll(Array.from({ length: Math.min(limit, to - from) }, lane));
}
