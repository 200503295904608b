import { bytesToHex, type Hex, hexToBytes } from 'viem'
import { type Keystore, passkeyLock, unlockWithPasskey, type ViewKeys } from '../../../sdk/client/internal/accounts.ts'
import { type Bytes, GhostError, randomBytes } from '../../../sdk/client/internal/basics.ts'

const noPrf = () =>
  new GhostError(
    'UNSUPPORTED',
    'This passkey or browser cannot derive a key (it lacks the PRF extension). Keep using your password.',
  )

async function ceremony(ask: () => Promise<Credential | null>): Promise<PublicKeyCredential> {
  if (!window.PublicKeyCredential) throw noPrf()
  try {
    return (await ask()) as PublicKeyCredential
  } catch (cause) {
    if ((cause as Error).name === 'SecurityError') {
      throw new GhostError(
        'UNSUPPORTED',
        'Passkeys need a domain name. On the devnet, open the app at localhost instead of 127.0.0.1.',
        { cause },
      )
    }
    throw new GhostError('WALLET_REFUSED', 'The passkey request was cancelled or timed out.', {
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
  const output = new Uint8Array((credential.getClientExtensionResults().prf?.results?.first ?? []) as ArrayBuffer)
  if (output.length < 32 || output.every((byte) => byte === 0)) throw noPrf()
  return output
}

export async function passkeyUnlock(keystore: Keystore): Promise<ViewKeys> {
  if (!keystore.passkey) throw noPrf()
  return unlockWithPasskey(keystore, await prfOutput(keystore.passkey))
}

/** Returns only after a trial unlock, because some authenticators claim PRF and then give nothing, or something else. */
export async function enrolPasskey(keystore: Keystore, keys: ViewKeys): Promise<Keystore['passkey']> {
  const credential = await ceremony(() =>
    navigator.credentials.create({
      publicKey: {
        rp: { name: 'Ghostlight' },
        user: { id: randomBytes(16), name: keystore.label, displayName: keystore.label },
        challenge: randomBytes(32),
        pubKeyCredParams: [-7, -257].map((alg) => ({ type: 'public-key', alg })),
        authenticatorSelection: { userVerification: 'required', residentKey: 'preferred' },
        extensions: { prf: {} },
      },
    }),
  )
  const handle = { credentialId: bytesToHex(new Uint8Array(credential.rawId)), salt: bytesToHex(randomBytes(32)) }
  const passkey = { ...handle, sealed: await passkeyLock(keys, await prfOutput(handle)) }
  await passkeyUnlock({ ...keystore, passkey })
  return passkey
}
