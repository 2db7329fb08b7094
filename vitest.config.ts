import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.{ts,tsx}', 'scripts/*.test.js'],
    testTimeout: 60_000,
    maxWorkers: '100%',
    reporters: process.env.CI ? 'dot' : 'default',
  },
});
