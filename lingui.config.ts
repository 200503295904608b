import { defineConfig } from '@lingui/cli'
import { extractor as macroExtractor } from '@lingui/cli/api'
import { formatter } from '@lingui/format-po'
import { sdkExtractor } from './scripts/lib/sdk-sentences.ts'

export default defineConfig({
  sourceLocale: 'en',
  locales: ['en', 'es', 'zh'],
  catalogs: [
    { path: 'src/app/locales/{locale}', include: ['src/app'], exclude: ['**/*.test.*'] },
    { path: 'src/app/locales/sdk/{locale}', include: ['src/protocol', 'src/sdk', 'src/workers'] },
  ],
  extractors: [sdkExtractor, macroExtractor],
  format: formatter({ origins: false }),
  runtimeConfigModule: { i18n: ['/src/app/lib/messages.tsx', 'i18n'], Trans: ['/src/app/lib/messages.tsx', 'Trans'] },
})
