import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['{electron,renderer,shared}/**/*.test.ts'], testTimeout: 120_000 },
});
