// The wallet files that geth and ethers open: Web3 Secret Storage of versions 3 and 1, and presale wallets.
import { createDecipheriv, pbkdf2Sync } from 'node:crypto'
import { scryptAsync } from '@noble/hashes/scrypt.js'
import { concat, type Hex, isAddressEqual, keccak256, pad, toHex } from 'viem'
import { privateKeyToAddress } from 'viem/accounts'
import * as z from 'zod/mini'
import { decodeText } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'

// A file chooses its own cost. geth's standard setting takes 256 MiB, and an eighth of the work allowed here.
const MAX_SCRYPT_MEMORY = 2 ** 30
const MAX_SCRYPT_WORK = 2 ** 24
const MAX_PBKDF2_ROUNDS = 10_000_000

const bytes = (least: number, most = least) =>
  z.pipe(
    z.string().check(z.regex(new RegExp(`^(0x)?([0-9a-f]{2}){${least},${most}}$`))),
    z.transform((text) => Buffer.from(text.replace(/^0x/, ''), 'hex')),
  )
const count = z.coerce.number().check(z.refine((value) => Number.isSafeInteger(value) && value > 0))
const salt = bytes(0, 1024)

const encrypted = {
  cipher: z.enum(['aes-128-ctr', 'aes-128-cbc']),
  cipherparams: z.object({ iv: bytes(16) }),
  // Early releases of geth dropped a key's leading zeros, and version 1 adds a block of padding.
  ciphertext: bytes(28, 48),
  mac: bytes(32),
}
const scrypt = z.object({
  salt,
  n: count.check(z.refine((n) => n > 1 && Number.isInteger(Math.log2(n)))),
  r: count.check(z.lte(1024)),
  p: count.check(z.lte(1024)),
})
const pbkdf2 = z.object({ salt, c: count, prf: z.enum(['hmac-sha256', 'hmac-sha512']) })
const keystoreSchema = z.object({
  address: z.optional(bytes(20)),
  crypto: z.discriminatedUnion('kdf', [
    z.object({ ...encrypted, kdf: z.literal('scrypt'), kdfparams: scrypt }),
    z.object({ ...encrypted, kdf: z.literal('pbkdf2'), kdfparams: pbkdf2 }),
  ]),
})
const presaleSchema = z.object({ ethaddr: bytes(20), encseed: bytes(32, 4096) })

type Keystore = z.output<typeof keystoreSchema>
type Presale = z.output<typeof presaleSchema>

const invalid = (fault: string) => new GhostError('INVALID_INPUT', `This keystore ${fault}.`)

/** geth and ethers ignore the letter case of names and digits, and treat an empty address as a missing one. */
function normalized(_: string, value: unknown) {
  if (typeof value === 'string') return value.toLowerCase()
  if (typeof value !== 'object' || value === null) return value
  const fields = Object.entries(value).map(([name, field]) => [name.toLowerCase(), field])
  return Object.fromEntries(fields.filter(([name, field]) => name !== 'address' || field))
}

function isTooCostly({ kdf, kdfparams }: Keystore['crypto']): boolean {
  if (kdf === 'pbkdf2') return kdfparams.c > MAX_PBKDF2_ROUNDS
  const { n, r, p } = kdfparams
  return 128 * n * r > MAX_SCRYPT_MEMORY || n * r * p > MAX_SCRYPT_WORK
}

/** Checks all that can be checked without the password. Errors name a field, and never quote the file. */
export function parseWalletKeystore(content: Uint8Array): Keystore | Presale {
  const text = decodeText(content).trim()
  let json: { encseed?: unknown; version?: unknown } | null
  try {
    json = JSON.parse(text, normalized)
  } catch {
    throw invalid('is damaged or is another kind of file: it is not valid JSON')
  }
  if (Number(json?.version) > 3) throw invalid('has a version above 3, like a validator’s, so it holds no wallet')
  const { data, error } = (json?.encseed ? presaleSchema : keystoreSchema).safeParse(json)
  if (!data) {
    const field = error.issues[0]?.path.join('.') || 'crypto'
    throw invalid(`is damaged or is another kind of file: “${field}” is missing or wrong`)
  }
  if ('crypto' in data && isTooCostly(data.crypto))
    throw invalid('asks for far more memory or time than any wallet does, so “crypto.kdfparams” is probably damaged')
  return data
}

function decrypt(cipher: string, key: Uint8Array, iv: Uint8Array, ciphertext: Uint8Array): Buffer {
  const decipher = createDecipheriv(cipher, key.subarray(0, 16), iv)
  return Buffer.concat([decipher.update(ciphertext), decipher.final()])
}

/** Undefined where the decrypted bytes are not a key, or not that of the address. */
function checkedKey(decryptKey: () => Uint8Array, address?: Uint8Array): Hex | undefined {
  try {
    const key = pad(toHex(decryptKey()))
    const owner = privateKeyToAddress(key)
    return !address || isAddressEqual(owner, toHex(address)) ? key : undefined
  } catch {
    // The libraries' errors would quote the key.
    return undefined
  }
}

function deriveKey({ kdf, kdfparams }: Keystore['crypto'], password: string) {
  if (kdf === 'pbkdf2') return pbkdf2Sync(password, kdfparams.salt, kdfparams.c, 32, kdfparams.prf.replace('hmac-', ''))
  const { n: N, r, p } = kdfparams
  // Node's own scrypt refuses r = 1 with a large N, which the specification's test vector has.
  return scryptAsync(password, kdfparams.salt, { N, r, p, dkLen: 32, maxmem: 2 * MAX_SCRYPT_MEMORY })
}

async function openKeystore({ address, crypto }: Keystore, password: string): Promise<Hex | undefined> {
  const { cipher, cipherparams, ciphertext, mac } = crypto
  const derived = await deriveKey(crypto, password)
  if (keccak256(concat([derived.subarray(16), ciphertext])) !== toHex(mac)) return undefined
  const cipherKey = cipher === 'aes-128-cbc' ? keccak256(derived.subarray(0, 16), 'bytes') : derived
  // The MAC does not cover the IV, so only the address shows that the IV is damaged.
  const key = checkedKey(() => decrypt(cipher, cipherKey, cipherparams.iv, ciphertext), address)
  if (!key) throw invalid('is damaged: its key does not match its address. The password is right; use another copy')
  return key
}

function openPresale({ ethaddr, encseed }: Presale, password: string): Hex | undefined {
  const cipherKey = pbkdf2Sync(password, password, 2000, 16, 'sha256')
  const seed = () => decrypt('aes-128-cbc', cipherKey, encseed.subarray(0, 16), encseed.subarray(16))
  return checkedKey(() => keccak256(seed(), 'bytes'), ethaddr)
}

/** Returns the wallet's private key. */
export async function unlockWalletKeystore(file: Keystore | Presale, password: string): Promise<Hex> {
  // geth takes a password as it is typed, and ethers normalizes it first.
  for (const spelling of new Set([password, password.normalize('NFKC')])) {
    const key = 'crypto' in file ? await openKeystore(file, spelling) : openPresale(file, spelling)
    if (key) return key
  }
  throw new GhostError(
    'WRONG_PASSWORD',
    'This is not the keystore’s password. If you are sure of it, the encrypted key was altered: use another copy.',
  )
}
