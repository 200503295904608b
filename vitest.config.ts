import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{src,circuits,scripts,test}/**/*.test.ts'],
    globalSetup: ['test/support/template.ts'],
    setupFiles: ['test/setup.ts'],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    silent: 'passed-only',
  },
})
