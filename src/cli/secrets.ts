// Secrets come from the environment, an encrypted file or a prompt. An argument would stay in the shell's history.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Hex, LocalAccount } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { homeFolder } from '../node/paths.ts'
import { readTextFile } from '../node/platform.ts'
import {
  checkHasPassword,
  checkNewPassword,
  keysFrom,
  parseKeystore,
  tidy,
  unlockWithPassword,
  type ViewKeys,
} from '../sdk/client/internal/cli.ts'
import { GhostError, type GhostErrorCode } from '../sdk/client/shared-exports.ts'
import type { Flags } from './command.ts'
import { askHidden, canAsk, tell } from './terminal.ts'

export const DEFAULT_ACCOUNT = 'default'
const ACCOUNT_NAME = /^[\p{L}\d_-]{1,40}$/u

export async function secret(variable: string, what: string, code: GhostErrorCode = 'INVALID_INPUT'): Promise<string> {
  const value = process.env[variable]
  if (value?.trim()) return value
  if (!canAsk())
    throw new GhostError(code, `Put ${what} in the ${variable} environment variable, or run this in a terminal.`)
  return askHidden(`Enter ${what}:`)
}

export async function newPassword(): Promise<string> {
  const password = await secret('GHOSTLIGHT_PASSWORD', 'a password for the account')
  checkNewPassword(password)
  if (!process.env.GHOSTLIGHT_PASSWORD?.trim() && (await askHidden('Repeat it:')) !== password)
    throw new GhostError('INVALID_INPUT', 'The two passwords differ.')
  return password
}

export function accountPath(name: string): string {
  if (!ACCOUNT_NAME.test(name.trim()))
    throw new GhostError('INVALID_INPUT', 'An account’s name has up to 40 letters, digits and hyphens.')
  return join(homeFolder(), 'accounts', `${name.trim().toLowerCase()}.json`)
}

export const askPhrase = async () =>
  keysFrom(await secret('GHOSTLIGHT_PHRASE', 'the account’s twelve words', 'INVALID_PHRASE'))

export async function accountKeys({ account }: Flags): Promise<ViewKeys> {
  if (account === undefined && process.env.GHOSTLIGHT_PHRASE?.trim()) return askPhrase()
  if (account === undefined && !existsSync(accountPath(DEFAULT_ACCOUNT))) {
    tell('No account is stored as “default”. `ghostlight account new` makes one.')
    return askPhrase()
  }
  const name = account ?? DEFAULT_ACCOUNT
  const path = ACCOUNT_NAME.test(name.trim()) ? accountPath(name) : name
  // Not quoted, since it could be the words themselves.
  if (!existsSync(path)) throw new GhostError('INVALID_INPUT', '--account names neither a stored account nor a file.')
  const keystore = parseKeystore(await readTextFile(path, 'account'))
  checkHasPassword(keystore)
  return unlockWithPassword(keystore, await secret('GHOSTLIGHT_PASSWORD', 'the account’s password', 'WRONG_PASSWORD'))
}

async function keyInKeystore(path: string): Promise<Hex> {
  if (!existsSync(path)) throw new GhostError('INVALID_INPUT', '--keystore names no file.')
  const { parseWalletKeystore, unlockWalletKeystore } = await import('./wallet-keystore.ts')
  const keystore = parseWalletKeystore(await readTextFile(path, 'keystore'))
  const password = process.env.GHOSTLIGHT_KEYSTORE_PASSWORD
  // A keystore's password may be empty. If this one's is not, a blank variable counts as unset.
  if (password?.trim() === '') {
    try {
      return await unlockWalletKeystore(keystore, password)
    } catch (error) {
      if ((error as GhostError).code !== 'WRONG_PASSWORD') throw error
    }
  }
  return unlockWalletKeystore(
    keystore,
    await secret('GHOSTLIGHT_KEYSTORE_PASSWORD', 'the keystore’s password', 'WRONG_PASSWORD'),
  )
}

export async function walletAccount({ keystore }: Flags): Promise<LocalAccount> {
  const key = keystore
    ? await keyInKeystore(keystore)
    : await secret('GHOSTLIGHT_PRIVATE_KEY', 'the wallet’s private key')
  try {
    return privateKeyToAccount(`0x${tidy(key).toLowerCase().replace(/^0x/, '')}`)
  } catch {
    // The library's error would quote the key.
    throw new GhostError('INVALID_INPUT', 'A wallet’s private key is 64 characters, each 0–9 or a–f.')
  }
}
