import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const SYSTEM_TESTS = 'test/**/*.system.test.ts';

export default defineConfig({
  test: {
    globalSetup: 'test/support/build-first.js',
    // Node runs the built code as it is, which is far quicker than through Vite.
    server: { deps: { external: [/\/dist\//] } },
    // The default leaves a core free, which halves the speed on two.
    maxWorkers: availableParallelism(),
    // A guard against hangs only: speed is measured by the benchmarks, never by a test.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        // Files share a process, so the numerics are loaded and compiled once.
        test: {
          name: 'quick',
          include: ['test/**/*.test.ts'],
          exclude: [SYSTEM_TESTS],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'system', include: [SYSTEM_TESTS] } },
    ],
  },
});
