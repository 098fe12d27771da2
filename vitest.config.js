import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{electron,renderer,shared}/**/*.test.ts'], // Longer fuzzing takes as long as it is told to.
    testTimeout: process.env.FUZZ_RUNS ? 0 : 120_000,
    maxWorkers: '100%',
  },
});
