import { type Address, keccak256, stringToHex } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { contextOf } from '../../protocol/spend.ts'
import { positionAllowance } from '../../sdk/chain/gas.ts'
import { chainTime } from '../../sdk/chain/time.ts'
import { explainRevert } from '../../sdk/contract-errors.ts'
import { sdkAddress } from '../../sdk/deployment.ts'
import { causesOf, normalizeError, revertOf } from '../../sdk/errors.ts'
import { CommitmentTree, GhostRedemptionVerifier } from '../../sdk/generated/abis.ts'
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
  PolicyValidationFailed: 'spend.policyId',
}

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

  async function quote(given: Address, gasDrop: bigint) {
    checkGasDrop(gasDrop, 'gasDrop')
    const token = await knownToken(given, 'token')
    if (fees.rateOf(token.address) === undefined) throw notAccepted('token')
    const { gasPrice, price, balance } = await readMarket()
    checkRoom(await jobs.backlog(), balance, settings.maxGas * price.maxFee + gasDrop)
    return fees.quote(token, gasDrop, gasPrice)
  }

  async function checkDeadline(deadline: bigint) {
    const { minDeadlineSeconds: least, maxDeadlineSeconds: most } = settings
    const time = await chainTime(client)
    if (deadline < time + least || deadline > time + most)
      throw invalidParam('spend.deadline', `${least} to ${most} seconds past the chain’s time`, { chainTime: time })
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
  async function simulate({ target, data, value }: Omit<Work, 'gas'>, inserts: number): Promise<bigint> {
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

  async function enqueue({ publicInputs, spend }: Submission, work: Omit<Work, 'gas'>): Promise<Job> {
    const token = await knownToken(spend.token, 'spend.token')
    const [{ gasPrice, price, balance }] = await Promise.all([readMarket(), checkDeadline(spend.deadline)])
    const leastFee = await fees.leastFee(token, spend.gasDrop, gasPrice)
    if (leastFee === undefined) throw notAccepted('spend.token')
    if (spend.fee < leastFee) throw invalidParam('spend.fee', `at least ${leastFee}`, { reason: 'FEE_TOO_LOW' })
    // First, since a node refuses to simulate a gas drop that the sender cannot pay.
    checkRoom(await jobs.backlog(), balance, spend.gasDrop + price.maxFee)

    const gas = await simulate(work, publicInputs.slice(2, 4).filter((leaf) => leaf !== 0n).length)
    const nonce = await client.getTransactionCount({ address, blockTag: 'pending' })
    const { job, raw } = await jobs.add({ ...work, gas }, price, nonce, (backlog) =>
      checkRoom(backlog, balance, gas * price.maxFee + spend.gasDrop),
    )
    if (raw) {
      log('job accepted', { txHash: job.firstHash, nonce: job.nonce })
      await sender.broadcast({ hash: job.hash, raw })
    }
    return job
  }

  /** The spend's job: a new one, or the one that an earlier request for the same spend made. */
  async function submit(submission: Submission): Promise<Job> {
    const { publicInputs, spend } = submission
    const [, nullifier, ...rest] = publicInputs
    const work = {
      nullifier: wordHex(nullifier),
      effect: keccak256(
        stringToHex([...rest.slice(0, 4), spend.recipient, spend.fee, spend.gasDrop, spend.memos].join()),
      ),
      target: network.vault,
      data: spendData(submission),
      value: spend.gasDrop,
      deadline: Number(spend.deadline),
    }
    const earlier = await jobs.liveFor(work.nullifier)
    if (earlier?.data === work.data) return earlier

    if (spend.relayer !== address) throw invalidParam('spend.relayer', address)
    checkGasDrop(spend.gasDrop, 'spend.gasDrop')
    await checkProof(submission)
    const job =
      earlier ??
      (await enqueue(submission, work).catch(async (error) => {
        // A racing twin may have been mined meanwhile, which makes this one's simulation fail.
        const twin = await jobs.liveFor(work.nullifier)
        if (!twin) throw error
        return twin
      }))
    if (job.effect === work.effect) return job
    const reason = job.status === 'confirmed' ? 'NullifierAlreadySpent' : 'NOTE_BUSY'
    throw invalidParam('publicInputs.1', 'the nullifier of a note that no other spend is using', { reason })
  }

  return { quote, submit }
}
