// Measures how a chain prices work, by estimates for a small program that is never sent.
import { concatHex, numberToHex, type PublicClient } from 'viem'
import { cachedPerClient, clamp, unlessUnsupported } from './calibration.ts'

/** Prices in percent of Ethereum's before the Amsterdam fork. None is below 100. */
export interface GasSchedule {
  /** A new storage slot. */
  storage: bigint
  /** A byte of deployed code. */
  code: bigint
  /** A pairing, which stands for all other work. */
  execution: bigint
}

export const ETHEREUM_SCHEDULE: GasSchedule = { storage: 100n, code: 100n, execution: 100n }

/** Some work, as Ethereum priced it before the Amsterdam fork. */
export interface Effort {
  gas: bigint
  /** The new slots among it. A changed slot counts as a quarter, and a new account as two. */
  slots?: number
  codeBytes?: number
}

const SLOT_GAS = 22_100
const CODE_BYTE_GAS = 200
const PAIR_GAS = 34_000
const PAIR_BYTES = 192

/** The most that a node can make us believe. Amsterdam's dearest price is 765%. */
const MOST_PERCENT = 1000n
/** Coarse enough to hide an estimate's error, so that a gas limit does not show which node was asked. */
const PERCENT_STEP = 5
const KEEP_MILLISECONDS = 600_000

export function gasUnder({ storage, code, execution }: GasSchedule, { gas, slots = 0, codeBytes = 0 }: Effort): bigint {
  const beyond = (price: bigint, part: number) =>
    price > execution ? (price - execution) * BigInt(Math.ceil(part)) : 0n
  return (gas * execution + beyond(storage, slots * SLOT_GAS) + beyond(code, codeBytes * CODE_BYTE_GAS)) / 100n
}

const push = (value: number) => concatHex(['0x61', numberToHex(value, { size: 2 })])

/** Creation code. Its length is fixed, so the cost of calldata and a rollup's fee for it cancel out between two runs. */
const probe = ({ slots = 0, pairs = 0, codeBytes = 0 }) =>
  concatHex([
    // for (i = slots; i != 0; i--) sstore(i, i)
    push(slots),
    '0x5b8015601357808055600190036003565b',
    // if (!staticcall(gas(), 8, 0, pairs * PAIR_BYTES, 0, 0)) invalid()
    '0x8080',
    push(pairs * PAIR_BYTES),
    '0x8160085afa602257fe5b',
    // return(0, codeBytes)
    push(codeBytes),
    '0x90f3',
  ])

const [SLOTS, PAIRS, CODE_BYTES] = [24, 16, 2560]

async function measure(client: PublicClient, last = ETHEREUM_SCHEDULE): Promise<GasSchedule> {
  const [idle, withSlots, withCode, withPairs] = await Promise.all(
    [{}, { slots: SLOTS }, { codeBytes: CODE_BYTES }, { pairs: PAIRS }].map((work) =>
      unlessUnsupported(client.estimateGas({ data: probe(work), prepare: false })),
    ),
  )
  function percent(estimate: bigint | undefined, onEthereum: number) {
    if (idle === undefined || estimate === undefined) return undefined
    const steps = Math.round((100 * Number(clamp(estimate - idle, 0n, 2n ** 40n))) / onEthereum / PERCENT_STEP)
    return clamp(BigInt(steps * PERCENT_STEP), 100n, MOST_PERCENT)
  }
  return {
    storage: percent(withSlots, SLOTS * SLOT_GAS) ?? last.storage,
    code: percent(withCode, CODE_BYTES * CODE_BYTE_GAS) ?? last.code,
    // A call is given at most 63/64 of the gas that is left.
    execution: percent(withPairs, (PAIRS * PAIR_GAS * 64) / 63) ?? last.execution,
  }
}

/** Where a node will not estimate the program, the last schedule stays, or else Ethereum's. */
export const readGasSchedule = cachedPerClient<GasSchedule>(KEEP_MILLISECONDS, measure)
