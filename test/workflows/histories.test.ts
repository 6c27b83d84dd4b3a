import { expect, test } from 'vitest';

import { BUNDLE, storedHistories, strandedBy } from './replay.js';

test('workflows that earlier builds left running replay on this one', async () => {
  expect(storedHistories().length).toBeGreaterThan(10);
  expect(await strandedBy(BUNDLE, storedHistories())).toEqual([]);
});

test('the replay notices a change that would strand a campaign', async () => {
  const changed = BUNDLE.replace('host.catalogue.findWork(', 'host.catalogue.discard(');
  expect((await strandedBy(changed, storedHistories())).join()).toMatch(/nondeterminism/i);
});

// With RECORD_RELEASE=<release>, this also stores its histories for later releases to replay.
