// Whether the destination's interchain security module (ISM) could accept a route's messages.
import { type Address, getContract, type Hex, type PublicClient, parseAbi } from 'viem'
import { unlessRefused } from '../../core/errors.ts'

const MODULE = parseAbi([
  'function moduleType() view returns (uint8)',
  'function route(bytes message) view returns (address)',
  'function modulesAndThreshold(bytes message) view returns (address[], uint8)',
  'function validatorsAndThreshold(bytes message) view returns (address[], uint8)',
  'function validatorsAndThresholdWeight(bytes message) view returns ((address signer, uint96 weight)[], uint96)',
  'function paused() view returns (bool)',
])

/** Hyperlane's `IInterchainSecurityModule.Types`. */
const TYPES = { unused: 0, routing: 1, aggregation: 2, multisig: [3, 4, 5], weightedMultisig: [9, 10] }

/** Real configurations have about ten modules. The limit ends a cycle. */
const MOST_MODULES = 64

const UNREADABLE = 'does not answer as a security module should'
const NO_VALIDATORS = 'has too few validators for them'

/**
 * Follows `root` through its routing and aggregation, as Hyperlane's relayer does. Returns why no proof could make it
 * accept `message`, or undefined. A chain cannot show whether the validators and a relayer are really running.
 */
export function refusalByModule(client: PublicClient, root: Address, message: Hex): Promise<string | undefined> {
  let visited = 0

  async function refusalBy(address: Address): Promise<string | undefined> {
    if (++visited > MOST_MODULES) return 'is nested too deeply to check'
    const { read } = getContract({ abi: MODULE, address, client })
    const type = await unlessRefused(read.moduleType())
    if (type === undefined || type === TYPES.unused) return UNREADABLE

    if (type === TYPES.routing) {
      const next = await unlessRefused(read.route([message]))
      return next && BigInt(next) !== 0n ? refusalBy(next) : 'does not know that chain'
    }
    if (type === TYPES.aggregation) {
      const [modules = [], threshold = 0] = (await unlessRefused(read.modulesAndThreshold([message]))) ?? []
      const refusals = (await Promise.all(modules.map(refusalBy))).filter((refusal) => refusal !== undefined)
      return threshold > 0 && modules.length - refusals.length >= threshold ? undefined : (refusals[0] ?? UNREADABLE)
    }
    if (TYPES.multisig.includes(type)) {
      const [validators = [], threshold = 0] = (await unlessRefused(read.validatorsAndThreshold([message]))) ?? []
      return threshold > 0 && validators.length >= threshold ? undefined : NO_VALIDATORS
    }
    if (TYPES.weightedMultisig.includes(type)) {
      const [validators = [], threshold = 0n] =
        (await unlessRefused(read.validatorsAndThresholdWeight([message]))) ?? []
      const total = validators.reduce((sum, { weight }) => sum + weight, 0n)
      return threshold > 0n && total >= threshold ? undefined : NO_VALIDATORS
    }
    // The other kinds take no validators' signatures, and only a pause can be seen from outside.
    return (await unlessRefused(read.paused())) ? 'is paused' : undefined
  }
  return refusalBy(root)
}
