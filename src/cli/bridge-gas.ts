// The flags for the gas that a route's messages pay for.
import { InvalidArgumentError, Option } from 'commander'
import { checkGasChoice, normalizeError } from '../sdk/client/internal/cli.ts'

export interface GasFlags {
  deliveryGas?: bigint
  returnGas?: bigint
}

const FLAGS = {
  deliveryGas: ['--delivery-gas <gas>', 'what each message pays for on the other chain; by default 500000'],
  returnGas: ['--return-gas <gas>', 'the same for a message to this chain'],
} as const

function parseGas(text: string): bigint {
  const gas = /^\d{1,12}$/.test(text.trim()) ? BigInt(text) : 0n
  try {
    checkGasChoice(gas)
  } catch (error) {
    throw new InvalidArgumentError(`${normalizeError(error).message} Type only its digits.`)
  }
  return gas
}

export const gasOption = (name: keyof GasFlags) => new Option(FLAGS[name][0], FLAGS[name][1]).argParser(parseGas)

export const gasText = ({ deliveryGas, returnGas }: Record<keyof GasFlags, bigint>) =>
  `${deliveryGas} for a delivery there, and ${returnGas} for one here`
