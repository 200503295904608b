#!/usr/bin/env node
import { existsSync } from 'node:fs'

// A checkout runs its sources, and the package has only their build.
const source = new URL('../src/cli/main.ts', import.meta.url)
if (existsSync(source)) (await import('tsx/esm/api')).register()
await import(existsSync(source) ? source.href : '../lib/cli/main.js')
