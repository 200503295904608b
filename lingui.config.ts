import { defineConfig } from '@lingui/cli'
import { formatter } from '@lingui/format-po'

export default defineConfig({
  sourceLocale: 'en',
  locales: ['en', 'es', 'zh'],
  catalogs: [{ path: 'src/app/locales/{locale}', include: ['src/app'], exclude: ['**/*.test.*'] }],
  format: formatter({ origins: false }),
  runtimeConfigModule: { i18n: ['/src/app/lib/messages.tsx', 'i18n'], Trans: ['/src/app/lib/messages.tsx', 'Trans'] },
})
