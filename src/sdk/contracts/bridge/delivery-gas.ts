// The gas that a route's messages pay for on the chain where they arrive. A route without an owner keeps it for good.
import { type Address, getContract } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { unlessRefused } from '../../core/errors.ts'
import { RouteFactory } from '../../generated/abis.ts'
import { onSide, type Side } from './sides.ts'

/** These four are those of RouterDeployer.sol. */
export const DELIVERY_GAS = 500_000n
const [LEAST, MOST, STEP] = [150_000n, 5_000_000n, 50_000n]

export const GAS_CHOICES = Array.from(
  { length: Number((MOST - LEAST) / STEP) + 1 },
  (_, at) => LEAST + BigInt(at) * STEP,
)

export interface RouteGas {
  /** For a delivery on the other chain. */
  deliveryGas?: bigint
  /** For a delivery on this chain. */
  returnGas?: bigint
}

export function checkGasChoice(gas: bigint | undefined) {
  if (gas === undefined || GAS_CHOICES.includes(gas)) return
  throw new GhostError('INVALID_INPUT', 'The gas for a delivery is a multiple of 50,000, from 150,000 to 5,000,000.')
}

/** What a route or mirror factory gives a router by default. Those of the first release can give nothing else. */
function readFactoryGas(side: Side, address: Address) {
  const { read } = getContract({ abi: RouteFactory, address, client: side.client })
  return onSide(side, async () => {
    const [preset, step] = await Promise.all([read.DELIVERY_GAS(), unlessRefused(read.DELIVERY_GAS_STEP())])
    return { preset, isFixed: step === undefined }
  })
}

/** The gas that the factory will set. `custom` is undefined where that is its default. */
export async function chooseGas(side: Side, factory: Address, asked: bigint | undefined) {
  checkGasChoice(asked)
  const { preset, isFixed } = await readFactoryGas(side, factory)
  const custom = asked === preset ? undefined : asked
  if (custom && isFixed)
    throw new GhostError(
      'UNSUPPORTED',
      `This deployment’s factory on ${side.chain.name} cannot set the gas for a delivery. Its routes all pay for ${preset}.`,
    )
  return { gas: custom ?? preset, custom, isFixed }
}

/** What to tell whoever is about to fix these amounts of gas. */
export const gasWarnings = (...amounts: bigint[]) =>
  amounts.some((gas) => gas < DELIVERY_GAS)
    ? [
        'Less than 500,000 gas may not pay for a delivery once a chain has the Amsterdam gas schedule. Such a message waits until someone pays for the rest.',
      ]
    : []

/** A mirror's address depends on its gas, and the first release knows only the address for the default. */
export const returnGasWarnings = (isCustom: boolean) =>
  isCustom ? ['With this gas for deliveries back to this chain, apps of the first release refuse the route.'] : []
