import { type Address, decodeAbiParameters, encodeAbiParameters, keccak256, parseAbiParameters } from 'viem'
import type { Label } from '../../protocol/label.ts'
import { type Deployment, requireContract } from '../config/deployment.ts'
import { displayable, MAX_TITLE_LENGTH } from '../core/text.ts'

/** A kind of ticket or a class of passes. Anyone can use any name, so the issuer is what counts. */
export interface Title {
  issuer: Address
  name: string
}

const LAYOUT = parseAbiParameters('address, string')

export function ticketLabel(deployment: Deployment, { issuer, name }: Title): Label {
  const data = encodeAbiParameters(LAYOUT, [issuer, name])
  return { authority: requireContract(deployment, 'ACCESS_TICKETS_ADDRESS'), dataHash: keccak256(data), data }
}

/** Undefined for a label that is not a ticket's. */
export function ticketOf({ contractAddresses }: Deployment, label: Label | undefined): Title | undefined {
  if (!label?.data || label.authority !== contractAddresses.ACCESS_TICKETS_ADDRESS) return undefined
  const [issuer, name] = decodeAbiParameters(LAYOUT, label.data)
  return { issuer, name: displayable(name, MAX_TITLE_LENGTH) }
}
