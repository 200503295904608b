// src/ and lib/ are equally deep in the package, so these paths work from both.
import { existsSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

export const SITE = inPackage('dist/app')
export const CIRCUIT = inPackage('dist/spend.r1cs')
/** The development key's files. A checkout has them before it is built. */
export const SHIPPED_KEYS = inPackage(existsSync(inPackage('public/zk')) ? 'public/zk/' : 'dist/app/zk/')

export const homeFolder = () => process.env.GHOSTLIGHT_HOME || join(homedir(), '.ghostlight')

export const packageVersion = (): string => JSON.parse(readFileSync(inPackage('package.json'), 'utf8')).version
