/** Waits for all, even after a failure, so that nothing runs on behind the caller's back. */
export async function settleAll<Value>(promises: Promise<Value>[]): Promise<Value[]> {
  const outcomes = await Promise.allSettled(promises);
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') {
      throw outcome.reason;
    }
    return outcome.value;
  });
}

/** Does `work` for each number in [from, to), at most `width` at once. A failure starts no more. */
export async function inWindow(
  [from, to]: [number, number],
  width: number,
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
  await settleAll(Array.from({ length: Math.min(width, to - from) }, lane));
}
