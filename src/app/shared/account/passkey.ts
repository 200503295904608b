import { t } from '@lingui/core/macro'
import { bytesToHex, type Hex, hexToBytes } from 'viem'
import { type Keystore, passkeyLock, unlockWithPasskey, type ViewKeys } from '../../../sdk/client/internal/accounts.ts'
import { type Bytes, GhostError, randomBytes } from '../../../sdk/client/internal/basics.ts'

const noPrf = () =>
  new GhostError(
    'UNSUPPORTED',
    t`This passkey or browser cannot derive a key (it lacks the PRF extension). Use a password instead.`,
  )

/** `built-in` where the device itself holds passkeys, and `possible` where a security key or a phone could. */
export async function passkeySupport(): Promise<'built-in' | 'possible' | 'none'> {
  const isIpAddress = /^([\d.]+|\[.*\])$/.test(location.hostname)
  if (!window.PublicKeyCredential || isIpAddress) return 'none'
  try {
    if ((await PublicKeyCredential.getClientCapabilities?.())?.['extension:prf'] === false) return 'none'
    return (await PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable()) ? 'built-in' : 'possible'
  } catch {
    return 'possible'
  }
}

function prfResult(credential: PublicKeyCredential): Uint8Array | undefined {
  const output = new Uint8Array((credential.getClientExtensionResults().prf?.results?.first ?? []) as ArrayBuffer)
  return output.length >= 32 && output.some((byte) => byte !== 0) ? output : undefined
}

async function ceremony(ask: () => Promise<Credential | null>): Promise<PublicKeyCredential> {
  if (!window.PublicKeyCredential) throw noPrf()
  try {
    return (await ask()) as PublicKeyCredential
  } catch (cause) {
    if ((cause as Error).name === 'SecurityError') {
      throw new GhostError(
        'UNSUPPORTED',
        t`Passkeys need a domain name. On the devnet, open the app at localhost instead of 127.0.0.1.`,
        { cause },
      )
    }
    throw new GhostError('WALLET_REFUSED', t`The passkey request was cancelled or timed out.`, {
      retryable: true,
      cause,
    })
  }
}

async function prfOutput({ credentialId, salt }: { credentialId: Hex; salt: Hex }): Promise<Uint8Array> {
  const credential = await ceremony(() =>
    navigator.credentials.get({
      publicKey: {
        challenge: randomBytes(32),
        allowCredentials: [{ type: 'public-key', id: hexToBytes(credentialId) as Bytes }],
        userVerification: 'required',
        extensions: { prf: { eval: { first: hexToBytes(salt) as Bytes } } },
      },
    }),
  )
  const output = prfResult(credential)
  if (!output) throw noPrf()
  return output
}

export async function passkeyUnlock(keystore: Keystore): Promise<ViewKeys> {
  if (!keystore.passkey) throw noPrf()
  return unlockWithPasskey(keystore, await prfOutput(keystore.passkey))
}

/** Returns only after a trial unlock, because some authenticators claim PRF and then give nothing, or something else. */
export async function enrolPasskey(keystore: Keystore, keys: ViewKeys): Promise<Keystore['passkey']> {
  const salt = randomBytes(32)
  const credential = await ceremony(() =>
    navigator.credentials.create({
      publicKey: {
        rp: { name: 'Ghostlight' },
        user: { id: randomBytes(16), name: keystore.label, displayName: keystore.label },
        challenge: randomBytes(32),
        pubKeyCredParams: [-7, -257].map((alg) => ({ type: 'public-key', alg })),
        authenticatorSelection: { userVerification: 'required', residentKey: 'preferred' },
        extensions: { prf: { eval: { first: salt } } },
      },
    }),
  )
  const handle = { credentialId: bytesToHex(new Uint8Array(credential.rawId)), salt: bytesToHex(salt) }
  // Many authenticators give the output as they create the passkey, which saves a prompt.
  const output = prfResult(credential) ?? (await prfOutput(handle))
  const passkey = { ...handle, sealed: await passkeyLock(keys, output) }
  await passkeyUnlock({ ...keystore, passkey })
  return passkey
}
