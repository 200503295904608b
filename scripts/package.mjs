// npm runs this before it packs, and when it installs from a git URL.
import { existsSync } from 'node:fs'
import { ensureInstalled, ensurePackaged } from './lib/prepare.mjs'

if (!existsSync('node_modules/rolldown')) ensureInstalled()
ensurePackaged()
