import { defineConfig } from 'drizzle-kit'

export default defineConfig({
  dialect: 'postgresql',
  casing: 'snake_case',
  schema: 'src/services/relayer/tables.ts',
  out: 'src/services/relayer/migrations',
})
