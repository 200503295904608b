import { type Address, encodeFunctionData, keccak256, stringToHex } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import type { SignedInstruction } from '../../protocol/forwarder.ts'
import { contextOf, type SpendTerms } from '../../protocol/spend.ts'
import { positionAllowance } from '../../sdk/chain/gas.ts'
import { chainTime } from '../../sdk/chain/time.ts'
import { explainRevert } from '../../sdk/contract-errors.ts'
import { sdkAddress } from '../../sdk/deployment.ts'
import { causesOf, normalizeError, revertOf } from '../../sdk/errors.ts'
import { CommitmentTree, ForwarderFactory, GhostRedemptionVerifier } from '../../sdk/generated/abis.ts'
import { spendData } from '../../sdk/operations/spend.ts'
import type { Submission } from '../../sdk/service/relayer.ts'
import { invalidParam, ServiceError } from '../http/errors.ts'
import type { RelayerContext } from './context.ts'
import type { Fees } from './fees.ts'
import type { Indexer } from './indexer.ts'
import type { Backlog, Job, Jobs, Work } from './jobs.ts'
import { capped, marketPrice, smaller } from './prices.ts'
import type { Sender } from './sender.ts'

/** Which part of a request a revert points to, where that is not the whole spend. */
const FIELDS_BY_REVERT: Record<string, string> = {
  UnknownRoot: 'publicInputs.0',
  NullifierAlreadySpent: 'publicInputs.1',
  ScopeMismatch: 'publicInputs.6',
  TagMismatch: 'spend.token',
  FeeExceedsAmount: 'spend.fee',
  InvalidPayee: 'spend.recipient',
  GasDropFailed: 'spend.recipient',
  NativeTransferFailed: 'spend.recipient',
  NotSignedByOwner: 'forward.signature',
  NotThisForwarder: 'forward.owner',
  BridgeFeeNotCovered: 'forward',
  PolicyValidationFailed: 'spend.policyId',
}

type Draft = Omit<Work, 'gas'>

/** What a request offers the relayer. `part` is where in the request those fields are. */
interface Terms extends Pick<SpendTerms, 'token' | 'relayer' | 'fee' | 'deadline'> {
  part: string
  forwards: boolean
  /** How many leaves it adds to the tree. */
  inserts: number
}

const hashOf = (...values: unknown[]) => keccak256(stringToHex(values.join()))

export type Admission = ReturnType<typeof createAdmission>

/** Decides what the relayer will pay gas for. */
export function createAdmission(
  { settings, connection, log }: RelayerContext,
  { jobs, fees, indexer, sender }: { jobs: Jobs; fees: Fees; indexer: Indexer; sender: Sender },
) {
  const { client, network, chain } = connection
  const { contractAddresses } = network.deployment
  const { address } = settings.account

  const notAccepted = (field: string) => invalidParam(field, 'one of the tokens that /api/info lists')

  async function knownToken(given: Address, field: string) {
    const token = sdkAddress(network.deployment, given)
    const known = indexer.index.tokens.get(token) ?? (await indexer.fresh()).index.tokens.get(token)
    if (!known) throw notAccepted(field)
    return known
  }

  function checkGasDrop(gasDrop: bigint, field: string) {
    if (gasDrop > settings.maxGasDrop) throw invalidParam(field, `at most ${settings.maxGasDrop}`)
  }

  async function readMarket() {
    const [market, balance] = await Promise.all([marketPrice(client), client.getBalance({ address })])
    if (market.now > settings.maxGasPrice)
      throw new ServiceError('SERVICE_UNAVAILABLE', 'Gas costs more than this relayer will pay.', {
        reason: 'GAS_PRICE',
      })
    return { gasPrice: market.now, price: capped(market, settings.maxGasPrice), balance }
  }

  function checkRoom(backlog: Backlog, balance: bigint, cost: bigint) {
    if (backlog.jobs >= settings.maxPending)
      throw new ServiceError('SERVICE_UNAVAILABLE', 'The relayer’s queue is full.', { reason: 'QUEUE_FULL' })
    if (backlog.reserved + cost > balance)
      throw new ServiceError('SERVICE_UNAVAILABLE', 'The relayer is short of coin.', { reason: 'LOW_BALANCE' })
  }

  async function quote(given: Address, gasDrop: bigint, forwards: boolean) {
    checkGasDrop(gasDrop, 'gasDrop')
    const token = await knownToken(given, 'token')
    if (fees.rateOf(token.address) === undefined) throw notAccepted('token')
    const { gasPrice, price, balance } = await readMarket()
    checkRoom(await jobs.backlog(), balance, settings.maxGas * price.maxFee + gasDrop)
    return fees.quote({ token, gasDrop, forwards }, gasPrice)
  }

  async function checkDeadline(deadline: bigint, field: string) {
    const { minDeadlineSeconds: least, maxDeadlineSeconds: most } = settings
    const time = await chainTime(client)
    if (deadline < time + least || deadline > time + most)
      throw invalidParam(field, `${least} to ${most} seconds past the chain’s time`, { chainTime: time })
  }

  async function checkProof({ proof: { a, b, c }, publicInputs, spend }: Submission) {
    if (publicInputs[7] !== contextOf(chain.id, network.vault, spend))
      throw invalidParam('spend', 'the one that the proof was made for', { reason: 'ContextMismatch' })
    const isValid = await client.readContract({
      abi: GhostRedemptionVerifier,
      address: contractAddresses.GHOST_REDEMPTION_VERIFIER_ADDRESS,
      functionName: 'verifyProof',
      args: [a, b, c, publicInputs],
    })
    if (!isValid) throw invalidParam('proof', 'a valid proof of these public inputs', { reason: 'InvalidProof' })
  }

  /** Returns the gas limit. */
  async function simulate({ target, data, value }: Draft, inserts: number): Promise<bigint> {
    const tooDear = () => invalidParam('spend', `one that takes at most ${settings.maxGas} gas`, { reason: 'GAS_CAP' })
    const tree = { abi: CommitmentTree, address: contractAddresses.COMMITMENT_TREE_ADDRESS } as const
    const [treeSize, needed] = await Promise.all([
      client.readContract({ ...tree, functionName: 'getTreeSize' }),
      client.estimateGas({ account: address, to: target, data, value, prepare: false }).catch((error) => {
        if (causesOf(error).some((link) => /out ?of ?gas|gas required exceeds/i.test(String(link.details))))
          throw tooDear()
        if (normalizeError(error).code !== 'CONTRACT_REFUSED') throw error
        const reason = revertOf(error)
        const details = {
          field: FIELDS_BY_REVERT[reason ?? ''] ?? 'spend',
          expected: 'a spend that the vault accepts',
          reason,
        }
        throw new ServiceError('INVALID_PARAMS', explainRevert(reason) ?? 'The vault refuses this spend.', details)
      }),
    ])
    if (needed > settings.maxGas) throw tooDear()
    return smaller(needed + positionAllowance(Number(treeSize), inserts), settings.maxGas)
  }

  async function enqueue(work: Draft, terms: Terms): Promise<Job> {
    const { part, fee, forwards } = terms
    const token = await knownToken(terms.token, `${part}.token`)
    const [{ gasPrice, price, balance }] = await Promise.all([
      readMarket(),
      checkDeadline(terms.deadline, `${part}.deadline`),
    ])
    const leastFee = await fees.leastFee({ token, gasDrop: work.value, forwards }, gasPrice)
    if (leastFee === undefined) throw notAccepted(`${part}.token`)
    if (fee < leastFee) throw invalidParam(`${part}.fee`, `at least ${leastFee}`, { reason: 'FEE_TOO_LOW' })
    // First, since a node refuses to simulate a gas drop that the sender cannot pay.
    checkRoom(await jobs.backlog(), balance, work.value + price.maxFee)

    const gas = await simulate(work, terms.inserts)
    const nonce = await client.getTransactionCount({ address, blockTag: 'pending' })
    const { job, raw } = await jobs.add({ ...work, gas }, price, nonce, (backlog) =>
      checkRoom(backlog, balance, gas * price.maxFee + work.value),
    )
    if (raw) {
      log('job accepted', { txHash: job.firstHash, nonce: job.nonce })
      await sender.broadcast({ hash: job.hash, raw })
    }
    return job
  }

  /** A new job, or the one that an earlier request for the same thing made. */
  async function admit(work: Draft, terms: Terms, checkAuthority: () => Promise<void>): Promise<Job> {
    const earlier = await jobs.liveFor(work.nullifier)
    if (earlier?.data === work.data) return earlier

    if (terms.relayer !== address) throw invalidParam(`${terms.part}.relayer`, address)
    checkGasDrop(work.value, terms.part === 'spend' ? 'spend.gasDrop' : 'gasDrop')
    await checkAuthority()
    const job =
      earlier ??
      (await enqueue(work, terms).catch(async (error) => {
        // A racing twin may have been mined meanwhile, which makes this one's simulation fail.
        const twin = await jobs.liveFor(work.nullifier)
        if (!twin) throw error
        return twin
      }))
    if (job.effect === work.effect) return job
    const isSpend = terms.part === 'spend'
    const reason = job.status !== 'confirmed' ? 'NOTE_BUSY' : isSpend ? 'NullifierAlreadySpent' : 'InstructionUsed'
    throw invalidParam(isSpend ? 'publicInputs.1' : `${terms.part}.nonce`, 'one that nothing else is using', { reason })
  }

  function forwardersOr400(): Address {
    if (contractAddresses.FORWARDER_FACTORY_ADDRESS) return contractAddresses.FORWARDER_FACTORY_ADDRESS
    throw invalidParam('forward', 'left out, since this deployment has no forwarders')
  }

  /** All but the deadline. */
  const effectOf = ({ instruction }: SignedInstruction) => Object.values({ ...instruction, deadline: 0 })

  function submit(submission: Submission): Promise<Job> {
    const { publicInputs, spend, forward } = submission
    const [, nullifier, ...rest] = publicInputs
    const work = {
      nullifier: wordHex(nullifier),
      effect: hashOf(
        rest.slice(0, 4),
        spend.recipient,
        spend.fee,
        spend.gasDrop,
        spend.memos,
        forward && effectOf(forward),
      ),
      target: forward ? forwardersOr400() : network.vault,
      data: spendData(submission),
      value: spend.gasDrop,
      deadline: Number(spend.deadline),
    }
    // Otherwise the job would expire, at our cost, before we thought it could.
    if (forward && forward.instruction.deadline < spend.deadline)
      throw invalidParam('forward.instruction.deadline', 'no earlier than the spend’s')
    const inserts = publicInputs.slice(2, 4).filter((leaf) => leaf !== 0n).length
    return admit(work, { ...spend, part: 'spend', forwards: !!forward, inserts }, () => checkProof(submission))
  }

  /** For money that waits in a forwarder. The simulation checks its signature. */
  function submitForward(forward: SignedInstruction, gasDrop: bigint): Promise<Job> {
    const { owner, instruction } = forward
    const work = {
      nullifier: hashOf(owner, instruction.nonce),
      effect: hashOf(effectOf(forward), gasDrop),
      target: forwardersOr400(),
      data: encodeFunctionData({ abi: ForwarderFactory, functionName: 'forward', args: [forward] }),
      value: gasDrop,
      deadline: Number(instruction.deadline),
    }
    return admit(work, { ...instruction, part: 'forward.instruction', forwards: false, inserts: 0 }, async () => {})
  }

  return { quote, submit, submitForward }
}
