import { scryptAsync } from '@noble/hashes/scrypt.js'
import { bytesToBigInt, bytesToHex, type Hex, hexToBytes, stringToBytes } from 'viem'
import * as z from 'zod/mini'
import { deriveBytes, randomBytes, wordBytes } from '../../protocol/bytes.ts'
import { seal, unseal } from '../../protocol/cipher.ts'
import { GhostError } from '../../protocol/error.ts'
import { canSpend, deriveKeys, deriveViewKeys, type ViewKeys } from '../../protocol/keys.ts'
import { hexSchema } from '../core/schemas.ts'
import { parseJsonFile } from '../core/text.ts'
import { storageId } from '../storage/sealed.ts'

export const MIN_PASSWORD_LENGTH = 8
export const MAX_LABEL_LENGTH = 40
const MAX_PASSWORD_LENGTH = 1024
const SCRYPT_LOG_N = 17

const keystoreSchema = z
  .object({
    format: z.literal('ghostlight-account'),
    /** Version 2 may lack a password. */
    version: z.literal([1, 2]),
    id: z.string().check(z.regex(/^[0-9a-f]{32}(-watch)?$/)),
    label: z.string().check(z.maxLength(MAX_LABEL_LENGTH)),
    watchOnly: z.boolean(),
    /** Whether the user has shown that the words are saved. */
    backedUp: z.boolean(),
    // The bound keeps a file from asking for gigabytes.
    password: z.optional(
      z.object({
        kdf: z.literal('scrypt'),
        logN: z.int().check(z.gte(10), z.lte(19)),
        salt: hexSchema,
        sealed: hexSchema,
      }),
    ),
    passkey: z.optional(z.object({ credentialId: hexSchema, salt: hexSchema, sealed: hexSchema })),
    /** A backup's contacts, encrypted under a key from the view key. */
    contacts: z.optional(hexSchema),
  })
  .check(
    z.refine(({ version, password, passkey }) => !!password || (version === 2 && !!passkey), { path: ['password'] }),
  )

/** An account's entropy, or a watch-only account's view key, encrypted once for each way in. */
export type Keystore = z.infer<typeof keystoreSchema>

const idOf = (keys: ViewKeys) => storageId(keys.viewKey) + (canSpend(keys) ? '' : '-watch')

async function lock(keys: ViewKeys, key: Uint8Array): Promise<Hex> {
  return bytesToHex(await seal(key, canSpend(keys) ? keys.entropy : wordBytes(keys.viewKey), stringToBytes(idOf(keys))))
}

async function unlock({ id }: Keystore, sealed: Hex, key: Uint8Array, failure: string): Promise<ViewKeys> {
  const secret = await unseal(key, hexToBytes(sealed), stringToBytes(id))
  if (!secret) throw new GhostError('WRONG_PASSWORD', failure, { retryable: true })
  const keys = await (id.endsWith('-watch') ? deriveViewKeys(bytesToBigInt(secret)) : deriveKeys(secret))
  // A lock that was taken over from a backup could hold someone else's keys.
  if (idOf(keys) !== id) throw new GhostError('WRONG_PASSWORD', failure)
  return keys
}

/** The slow step of locking and unlocking, which the app runs in a worker. */
export type StretchPassword = (password: string, salt: Hex, logN: number) => Promise<Uint8Array>

/** The password is normalised, because keyboards differ in how they send an accented letter. */
export const stretchPassword: StretchPassword = (password, salt, logN) =>
  scryptAsync(password.normalize('NFKC'), hexToBytes(salt), { N: 2 ** logN, r: 8, p: 1, dkLen: 32 })

export function checkNewPassword(password: string) {
  if ([...password].length < MIN_PASSWORD_LENGTH)
    throw new GhostError('INVALID_INPUT', `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  if (password.length > MAX_PASSWORD_LENGTH)
    throw new GhostError('INVALID_INPUT', `Use at most ${MAX_PASSWORD_LENGTH} characters.`)
}

export const passwordLockWith =
  (stretch: StretchPassword) =>
  async (keys: ViewKeys, password: string): Promise<Keystore['password']> => {
    checkNewPassword(password)
    const salt = bytesToHex(randomBytes(16))
    return {
      kdf: 'scrypt',
      logN: SCRYPT_LOG_N,
      salt,
      sealed: await lock(keys, await stretch(password, salt, SCRYPT_LOG_N)),
    }
  }

type Details = Pick<Keystore, 'label' | 'backedUp'>

/** `lock` is the one way in that it starts with. */
export const keystoreOf = (
  keys: ViewKeys,
  { label, backedUp }: Details,
  lock: Pick<Keystore, 'password' | 'passkey'>,
): Keystore => ({
  format: 'ghostlight-account',
  version: lock.password ? 1 : 2,
  id: idOf(keys),
  label: label.slice(0, MAX_LABEL_LENGTH),
  watchOnly: !canSpend(keys),
  backedUp,
  ...lock,
})

export const createKeystoreWith =
  (stretch: StretchPassword) => async (keys: ViewKeys, password: string, details: Details) =>
    keystoreOf(keys, details, { password: await passwordLockWith(stretch)(keys, password) })

export function checkHasPassword({ password }: Keystore) {
  if (password) return password
  throw new GhostError(
    'WRONG_PASSWORD',
    'This account opens only with its passkey, in the app. Add a password there, or use its twelve words.',
  )
}

export const unlockWith =
  (stretch: StretchPassword) =>
  async (keystore: Keystore, password: string): Promise<ViewKeys> => {
    const { salt, logN, sealed } = checkHasPassword(keystore)
    return unlock(keystore, sealed, await stretch(password, salt, logN), 'This is not the account’s password.')
  }

// Marked pure, so that the app's first page does not load scrypt.
export const createKeystore = /* @__PURE__ */ createKeystoreWith(stretchPassword)
export const unlockWithPassword = /* @__PURE__ */ unlockWith(stretchPassword)

const passkeyKey = (prfOutput: Uint8Array) => deriveBytes(prfOutput, 'ghostlight/passkey/v1', 32)

export const passkeyLock = (keys: ViewKeys, prfOutput: Uint8Array) => lock(keys, passkeyKey(prfOutput))

export function unlockWithPasskey(keystore: Keystore, prfOutput: Uint8Array): Promise<ViewKeys> {
  return unlock(
    keystore,
    keystore.passkey?.sealed ?? '0x',
    passkeyKey(prfOutput),
    'This passkey does not open the account. Use its password or its twelve words.',
  )
}

/** With a password it is written as version 1, which the first release can open. */
export const encodeKeystore = (keystore: Keystore) =>
  `${JSON.stringify({ ...keystore, version: keystore.password ? 1 : 2 }, null, 2)}\n`

export function parseKeystore(content: Uint8Array | string): Keystore {
  return parseJsonFile(content, { name: 'account backup', code: 'INVALID_INPUT', version: 2, schema: keystoreSchema })
}
