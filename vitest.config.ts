import { lingui } from '@lingui/vite-plugin'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'
import { messageMacros } from './scripts/lib/message-macros.ts'

/** Tests that lie beside their source. They use no chain and no browser. */
const UNIT = ['{src,scripts}/**/*.test.{ts,tsx}']
const INTEGRATION = ['{test,circuits}/**/*.test.{ts,tsx}']
/** `npm run test:slow` runs these, and `npm test` runs all others. */
const SLOW = [
  '{src,scripts,test,circuits}/**/*.slow.test.{ts,tsx}',
  'test/{package,own-deployment,large-pool,outside-client,bridge,applications}.test.ts',
  'test/{cli,cli-commands,cli-bridge,cli-policies,cli-applications,payroll}.test.ts',
  'test/released/{at-once,months-later,doctor}.test.ts',
  'test/services/relayer-{api,crash,losses,queue,refusals}.test.ts',
]

/** Vitest starts with the largest files. A long property run is a small file, and would run alone at the end. */
class LongRunsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const isLong = ({ moduleId }: TestSpecification) => Number(moduleId.includes('.slow.test.'))
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a))
  }
}

const globalSetup = ['test/support/template.ts']

export default defineConfig({
  plugins: [messageMacros, lingui()],
  test: {
    setupFiles: ['test/setup.ts'],
    testTimeout: 300_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
    sequence: { sequencer: LongRunsFirst },
    silent: 'passed-only',
    projects: [
      { extends: true, test: { name: 'unit', include: UNIT, exclude: SLOW } },
      { extends: true, test: { name: 'integration', include: INTEGRATION, exclude: SLOW, globalSetup } },
      { extends: true, test: { name: 'slow', include: SLOW, globalSetup } },
    ],
  },
})
