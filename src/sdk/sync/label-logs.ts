// The logs of the applications' and the passes' vaults. In their ledgers a label's authority stands where a token does.
import { type Address, decodeAbiParameters, type Hex, keccak256, type RpcLog } from 'viem'
import { type Label, labelTagOf } from '../../protocol/label.ts'
import type { Network } from '../chain/connection.ts'
import { orderedLogs, topicsOf } from '../chain/logs.ts'
import { GhostVault, PersistentKeyVault } from '../generated/abis.ts'
import { type LedgerEvent, Mismatch } from './events.ts'
import { type LogSource, noteOf, originOf, spendOf } from './logs.ts'

function parseApplications(rawLogs: RpcLog[], network: Network): LedgerEvent[] {
  const logs = orderedLogs(rawLogs, [network.vault], GhostVault)
  const data = new Map(
    logs.flatMap((log) => (log.eventName === 'DataAttached' ? [[log.args.tag, log.args.data] as const] : [])),
  )
  const commits = new Map(
    logs.flatMap((log) => (log.eventName === 'ApplicationCommitted' ? [[log.args.leafIndex, log.args] as const] : [])),
  )
  const reveals = new Map(
    logs.flatMap((log) => (log.eventName === 'ApplicationRevealed' ? [[log.args.nullifier, log.args] as const] : [])),
  )

  return logs.flatMap((log): LedgerEvent[] => {
    const origin = originOf(log)
    if (log.eventName === 'NoteSpent') {
      const revealed = reveals.get(log.args.nullifier)
      if (!revealed) throw new Mismatch('A spend came without its reveal')
      const { application: authority, dataHash, recipient } = revealed
      return [
        {
          ...spendOf(log.args),
          ...origin,
          token: authority,
          amount: 1n,
          recipient,
          tag: labelTagOf({ authority, dataHash }),
        },
      ]
    }
    if (log.eventName !== 'NoteAdded') return []
    const [committed, attached] = [commits.get(log.args.leafIndex), data.get(log.args.tag)]
    if (!committed || !attached) throw new Mismatch('A note came without its data')
    const { application: authority, dataHash, user: sender } = committed
    if (!fitsItsHash(network, { authority, dataHash, data: attached }))
      throw new Mismatch('A note’s data does not give its hash')
    const note = noteOf(log.args)
    return [
      { kind: 'label', ...origin, tag: note.tag, authority, dataHash, data: attached },
      { ...note, ...origin, commit: { token: authority, amount: 1n, sender } },
    ]
  })
}

function parsePasses(rawLogs: RpcLog[], vault: Address): LedgerEvent[] {
  const names = new Map<string, Hex>()
  const issuers = new Map<Hex, Address>()
  return orderedLogs(rawLogs, [vault], PersistentKeyVault).flatMap((log): LedgerEvent | [] => {
    const origin = originOf(log)
    switch (log.eventName) {
      case 'ClassNamed': {
        const [name] = decodeAbiParameters([{ type: 'bytes' }], log.data)
        // By transaction, so that the result does not depend on which blocks were read together.
        names.set(origin.transaction + keccak256(name), name)
        return []
      }
      case 'PassAttached': {
        const { tag, issuer, dataHash } = log.args
        issuers.set(tag, issuer)
        const data = names.get(origin.transaction + dataHash)
        return { kind: 'label', ...origin, tag: BigInt(tag), authority: issuer, dataHash, data }
      }
      case 'NoteAdded': {
        const issuer = issuers.get(log.args.tag)
        return { ...noteOf(log.args), ...origin, commit: issuer && { token: issuer, amount: 1n, sender: issuer } }
      }
      case 'ClassRevoked':
        return { kind: 'revocation', ...origin, tag: BigInt(log.args.tag) }
      default:
        return []
    }
  })
}

/** Whether a label's data gives its hash, as far as that can be known without running its application. */
export function fitsItsHash(
  { kind, deployment: { contractAddresses } }: Network,
  { authority, dataHash, data }: Label,
) {
  const ours = [contractAddresses.ITEM_ESCROW_ADDRESS, contractAddresses.ACCESS_TICKETS_ADDRESS]
  if (kind === 'passes') return !data || keccak256(data) === dataHash
  return !!data && (!ours.includes(authority) || keccak256(data) === dataHash)
}

export function labelLogs(network: Network): LogSource {
  const { kind, vault } = network
  if (kind === 'passes')
    return { addresses: [vault], topics: topicsOf(PersistentKeyVault), parse: (logs) => parsePasses(logs, vault) }
  return { addresses: [vault], topics: topicsOf(GhostVault), parse: (logs) => parseApplications(logs, network) }
}
