import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves a core free, which halves the speed on two.
    maxWorkers: availableParallelism(),
    // A guard against hangs only: speed is measured by the benchmarks, never by a test.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
