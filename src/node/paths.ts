// src/ and lib/ are equally deep in the package, so these paths work from both.
import { existsSync, readFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Circuit } from '../protocol/circuits.ts'

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

export const SITE = inPackage('dist/app')
/** A circuit's constraint system, which a ceremony starts from. */
export const compiledCircuit = (circuit: Circuit) => inPackage(`dist/${circuit}.r1cs`)
/** The contracts' Solidity sources, with the compiler's settings. */
export const SOURCE_BUNDLE = inPackage('dist/sources.json')
/** The development key's files. A checkout has them before it is built. */
export const SHIPPED_KEYS = inPackage(existsSync(inPackage('public/zk')) ? 'public/zk/' : 'dist/app/zk/')

export const homeFolder = () => process.env.GHOSTLIGHT_HOME || join(homedir(), '.ghostlight')

export const packageVersion = (): string => JSON.parse(readFileSync(inPackage('package.json'), 'utf8')).version
