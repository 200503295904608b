import { type Address, type Hex, isAddressEqual } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { reservedSalt, saltReservedFor } from '../../protocol/salt.ts'
import { type AmountOptions, parseAmount } from './amount.ts'
import { displayable, parseName, tidy } from './text.ts'

const MAX_NAME_LENGTH = 64
const MAX_SYMBOL_LENGTH = 16
const MAX_DECIMALS = 18
export const SUPPLY_LIMIT = 2n ** 208n

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

export const displayableDetails = ({ name, symbol }: { name: string; symbol: string }) => ({
  name: displayable(name, MAX_NAME_LENGTH),
  symbol: displayable(symbol, MAX_SYMBOL_LENGTH),
})

export const parseTokenName = (input: string) => parseName(input, 'name', MAX_NAME_LENGTH)

export function parseTokenSymbol(input: string): string {
  const symbol = parseName(input, 'symbol', MAX_SYMBOL_LENGTH)
  if (symbol.includes(' ')) throw invalid('A symbol has no spaces.')
  return symbol
}

export function parseDecimals(input: string): number {
  const text = tidy(input)
  if (!/^\d{1,2}$/.test(text) || Number(text) > MAX_DECIMALS)
    throw invalid(`Decimals is a whole number from 0 to ${MAX_DECIMALS}.`)
  return Number(text)
}

export function parseSupply(input: string, decimals: number, options?: AmountOptions): bigint {
  const supply = parseAmount(input, decimals, options)
  if (supply >= SUPPLY_LIMIT) throw new GhostError('INVALID_AMOUNT', 'This is more than any token can have.')
  return supply
}

/** A whole 32-byte salt, which is used as given, or a number that becomes the nonce of a reserved one. */
export function parseSalt(input: string, deployer: Address): Hex {
  const text = tidy(input).toLowerCase()
  if (/^(\d{1,20}|0x[0-9a-f]{1,16})$/.test(text) && BigInt(text) < 2n ** 64n)
    return reservedSalt(deployer, BigInt(text))
  const digits = /^(?:0x)?([0-9a-f]{64})$/.exec(text)?.[1]
  if (!digits) throw invalid('A salt is 0x and 64 characters, each 0–9 or a–f, or a whole number below 2⁶⁴.')
  const salt: Hex = `0x${digits}`
  const holder = saltReservedFor(salt)
  if (holder && !isAddressEqual(holder, deployer))
    throw invalid(`This salt is reserved for ${holder}. Connect that wallet, or choose another salt.`)
  return salt
}
