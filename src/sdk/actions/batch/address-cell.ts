// An address as wallets copy it: bare, with a chain's prefix (ERC-3770, CAIP-10), or as an `ethereum:` URI (ERC-681).
import { NATIVE } from '../../config/deployment.ts'
import { parseAddress } from '../../core/address.ts'
import { invalid, quoted } from './faults.ts'

export interface AddressCell {
  to: string
  /** The address of the token that a URI asks for. */
  token?: string
  /** The base units that a URI asks for. */
  amount?: bigint
}

const CHAIN_IDS = new Map(
  Object.entries({
    eth: 1,
    oeth: 10,
    bnb: 56,
    gno: 100,
    matic: 137,
    pol: 137,
    zksync: 324,
    base: 8453,
    arb1: 42161,
    celo: 42220,
    avax: 43114,
    linea: 59144,
    basesep: 84532,
    scr: 534352,
    sep: 11155111,
  }),
)
const URI = /^ethereum:(?:pay-)?([^@/?]*)(?:@(\d+))?(?:\/([^?]*))?(?:\?(.*))?$/i
const GAS_PARAMETERS = ['gas', 'gasLimit', 'gasPrice']

/** ERC-681 writes base units with an exponent, as in `2.014e18`, and the result must be whole. */
function baseUnits(text: string | null): bigint | undefined {
  if (text === null) return undefined
  const [, whole, fraction = '', exponent = '0'] = /^(\d{1,78})(?:\.(\d{1,78}))?(?:e(\d{1,2}))?$/i.exec(text) ?? []
  const decimals = fraction.replace(/0+$/, '')
  if (!whole || decimals.length > Number(exponent))
    throw invalid('The amount in its URI is not a whole number of base units.')
  return BigInt(whole + decimals.padEnd(Number(exponent), '0'))
}

function checkChain(what: string, named: number, chainId: number) {
  if (named !== chainId)
    throw invalid(`${what} names another chain, ${named}. These payments are made on chain ${chainId}.`)
}

function parseUri(uri: string, chainId: number): AddressCell {
  const [, target, chain, call, query] = URI.exec(uri) ?? []
  if (target === undefined) throw invalid('Its “ethereum:” URI is not valid.')
  if (chain) checkChain('Its URI', Number(chain), chainId)
  if (call && call !== 'transfer') throw invalid(`Its URI calls ${quoted(call)} on a contract, which is not a payment.`)
  const parameters = new URLSearchParams(query)
  const known = [...GAS_PARAMETERS, ...(call ? ['address', 'uint256'] : ['value'])]
  const stray = [...parameters.keys()].find((name) => !known.includes(name) || parameters.getAll(name).length > 1)
  if (stray !== undefined) throw invalid(`Its URI has an unknown or repeated parameter, ${quoted(stray)}.`)
  if (!call) {
    const amount = baseUnits(parameters.get('value'))
    return { to: target, amount, token: amount === undefined ? undefined : NATIVE }
  }
  // A transfer's target is the token's contract, and the recipient is a parameter.
  const to = parameters.get('address')
  if (!to) throw invalid('Its URI is a token transfer that names no recipient.')
  return { to, token: parseAddress(target), amount: baseUnits(parameters.get('uint256')) }
}

/** Takes off what surrounds the address, and refuses what is meant for another chain. The address is not checked. */
export function parseAddressCell(cell: string, chainId: number): AddressCell {
  if (/^ethereum:/i.test(cell)) return parseUri(cell, chainId)
  const [, prefix, to] = /^(eip155:\d+|[a-z\d-]+):(.+)$/i.exec(cell) ?? []
  if (!prefix || !to) return { to: cell }
  const what = `The prefix ${quoted(`${prefix}:`)}`
  const number = /^eip155:(\d+)$/i.exec(prefix)?.[1]
  const named = number ? Number(number) : CHAIN_IDS.get(prefix.toLowerCase())
  if (named === undefined)
    throw invalid(`${what} may name another chain. Remove it if the recipient has this address on chain ${chainId}.`)
  checkChain(what, named, chainId)
  return { to }
}
