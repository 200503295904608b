import { encodeFunctionData, hexToString, keccak256, stringToHex } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { type Label, labelTagOf } from '../../protocol/label.ts'
import type { Connection } from '../chain/connection.ts'
import type { FollowOptions } from '../chain/follow.ts'
import { transact } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { requireContract } from '../config/deployment.ts'
import { displayable, MAX_TITLE_LENGTH } from '../core/text.ts'
import { PersistentKeyVault } from '../generated/abis.ts'
import type { Title } from './tickets.ts'

export function passLabel({ issuer, name }: Title): Label {
  const data = stringToHex(name)
  return { authority: issuer, dataHash: keccak256(data), data }
}

export const passOf = ({ authority, data, dataHash }: Label): Title => ({
  issuer: authority,
  name: data ? displayable(hexToString(data), MAX_TITLE_LENGTH) : `Unnamed, ${dataHash.slice(0, 10)}`,
})

export function checkIssuer(wallet: Wallet, { authority }: Label) {
  if (wallet.account.address !== authority)
    throw new GhostError('WRONG_WALLET', `Only ${authority} issues these. Switch your wallet to it.`, {
      retryable: true,
    })
}

/** Revokes every pass of a class, for good. */
export async function revokeClass(connection: Connection, wallet: Wallet, label: Label, options: FollowOptions = {}) {
  checkIssuer(wallet, label)
  const vault = {
    abi: PersistentKeyVault,
    address: requireContract(connection.network.deployment, 'PERSISTENT_KEY_VAULT_ADDRESS'),
  } as const
  const data = encodeFunctionData({ ...vault, functionName: 'revoke', args: [label.dataHash] })
  const landed = () =>
    connection.client.readContract({ ...vault, functionName: 'isRevoked', args: [wordHex(labelTagOf(label))] })
  await transact(connection, wallet, { to: vault.address, data }, landed, options)
}
