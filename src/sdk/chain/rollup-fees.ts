// What a rollup charges beside execution: for posting a transaction to its parent chain, and for its operator.
import { concatHex, type Hex, keccak256, type PublicClient, parseAbi, toHex, zeroAddress } from 'viem'
import { cachedPerClient, clamp, unlessUnsupported } from './calibration.ts'

/** An OP Stack chain's predeploy. Its fees are taken from the sender's balance, outside the gas. */
const GAS_PRICE_ORACLE = {
  address: '0x420000000000000000000000000000000000000F',
  abi: parseAbi([
    'function getL1Fee(bytes data) view returns (uint256)',
    'function getOperatorFee(uint256 gasUsed) view returns (uint256)',
  ]),
} as const

/** Arbitrum's nodes answer for this address, which has no code. Its fee is part of a transaction's gas. */
const NODE_INTERFACE = {
  address: '0x00000000000000000000000000000000000000C8',
  abi: parseAbi([
    'function gasEstimateL1Component(address to, bool contractCreation, bytes data) view returns (uint64 gas, uint256 baseFee, uint256 l1BaseFee)',
  ]),
} as const

export interface DataCost {
  /** Arbitrum's, which an estimate includes and a gas limit must cover. */
  gas: bigint
  /** An OP Stack chain's, in the native coin. */
  fee: bigint
}

export interface RollupPrices {
  kind?: 'op-stack' | 'arbitrum'
  /** Of `SAMPLE_BYTES` that do not compress. */
  sample: DataCost
  operator: { base: bigint; perSampleGas: bigint }
}

const NO_ROLLUP: RollupPrices = { sample: { gas: 0n, fee: 0n }, operator: { base: 0n, perSampleGas: 0n } }

const SAMPLE_BYTES = 2048
const SAMPLE_GAS = 1_000_000n
/** A signed transaction without its calldata. */
const ENVELOPE_BYTES = 128
/** The most that a node can make us believe: 5,000 gas a byte. */
const MOST_SAMPLE_GAS = 5000n * BigInt(SAMPLE_BYTES)
/** The prices follow the parent chain's blocks. */
const PRICE_MILLISECONDS = 12_000
const KIND_MILLISECONDS = 600_000

const sampleData = () => concatHex(Array.from({ length: SAMPLE_BYTES / 32 }, (_, at) => keccak256(toHex(at))))

const l1Fee = (client: PublicClient, data: Hex) =>
  client.readContract({ ...GAS_PRICE_ORACLE, functionName: 'getL1Fee', args: [data] })

const l1Gas = (client: PublicClient, data: Hex) =>
  client
    .readContract({ ...NODE_INTERFACE, functionName: 'gasEstimateL1Component', args: [zeroAddress, false, data] })
    .then(([gas]) => gas)

/** A chain that has once answered as a rollup stays one, so that a later failure cannot pass for a fee of zero. */
const readKind = cachedPerClient<RollupPrices['kind']>(KIND_MILLISECONDS, async (client, last) => {
  if (last) return last
  const [fee, gas] = await Promise.all([l1Fee, l1Gas].map((ask) => unlessUnsupported(ask(client, '0x'))))
  return fee !== undefined ? 'op-stack' : gas !== undefined ? 'arbitrum' : undefined
})

/** Asks about exactly this data, so it is only for what is no secret. */
export async function publicDataCost(client: PublicClient, data: Hex): Promise<DataCost> {
  const kind = await readKind(client)
  return {
    gas: kind === 'arbitrum' ? await l1Gas(client, data) : 0n,
    fee: kind === 'op-stack' ? await l1Fee(client, data) : 0n,
  }
}

/** The fee is linear in the gas, so two fixed questions give it for any. Before Isthmus the oracle has no such function. */
async function readOperatorFee(client: PublicClient, last = NO_ROLLUP.operator) {
  const [base, total] = await Promise.all(
    [0n, SAMPLE_GAS].map((gas) =>
      unlessUnsupported(client.readContract({ ...GAS_PRICE_ORACLE, functionName: 'getOperatorFee', args: [gas] })),
    ),
  )
  return base === undefined || total === undefined ? last : { base, perSampleGas: clamp(total - base, 0n, total) }
}

/** Every user asks the same, since even the size of a transaction would show what kind it is. */
export const readRollupPrices = cachedPerClient<RollupPrices>(PRICE_MILLISECONDS, async (client, last) => {
  const kind = await readKind(client)
  if (!kind) return NO_ROLLUP
  const [{ gas, fee }, operator] = await Promise.all([
    publicDataCost(client, sampleData()),
    kind === 'op-stack' ? readOperatorFee(client, last?.operator) : NO_ROLLUP.operator,
  ])
  return { kind, sample: { gas: clamp(gas, 0n, MOST_SAMPLE_GAS), fee }, operator }
})

/** The most that posting a transaction with this much calldata costs at these prices. */
export function dataCost({ sample }: RollupPrices, bytes: number): DataCost {
  const scaled = (cost: bigint) => (cost * BigInt(bytes + ENVELOPE_BYTES)) / BigInt(SAMPLE_BYTES)
  return { gas: scaled(sample.gas), fee: scaled(sample.fee) }
}

export const operatorFee = ({ operator }: RollupPrices, gas: bigint) =>
  operator.base + (operator.perSampleGas * gas + SAMPLE_GAS - 1n) / SAMPLE_GAS

/** What a transaction pays on top of its gas times the gas price. */
export const feeBesideGas = (prices: RollupPrices, { gas, bytes }: { gas: bigint; bytes: number }) =>
  dataCost(prices, bytes).fee + operatorFee(prices, gas)

/** The gas of a receipt, without Arbitrum's part for data. */
export function executionGasOf(receipt: { gasUsed: bigint; gasUsedForL1?: Hex }): bigint {
  const forData = /^0x[0-9a-f]+$/i.test(receipt.gasUsedForL1 ?? '') ? BigInt(receipt.gasUsedForL1 as Hex) : 0n
  return clamp(receipt.gasUsed - forData, 0n, receipt.gasUsed)
}
