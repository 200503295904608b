import { type Address, encodeFunctionData, keccak256, size, stringToHex, zeroAddress } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { FORWARD_ACTIONS, type SignedInstruction } from '../../protocol/forwarder.ts'
import type { SpendTerms } from '../../protocol/spend.ts'
import { headroom, SPEND_BYTES } from '../../sdk/chain/gas.ts'
import { feeBesideGas } from '../../sdk/chain/rollup-fees.ts'
import { chainTime } from '../../sdk/chain/time.ts'
import { isTokenContract } from '../../sdk/chain/token-contract.ts'
import { sdkAddress } from '../../sdk/config/deployment.ts'
import { openBridge } from '../../sdk/contracts/bridge/sides.ts'
import { CommitmentTree, ForwarderFactory } from '../../sdk/generated/abis.ts'
import { spendData } from '../../sdk/operations/spend.ts'
import type { Submission } from '../../sdk/service/relayer.ts'
import { invalidParam, ServiceError } from '../http/errors.ts'
import { checkBackOff } from './back-off.ts'
import type { RelayerContext } from './context.ts'
import type { Fees } from './fees.ts'
import { type Calls, foreignCodeOf } from './foreign-code.ts'
import type { Indexer } from './indexer.ts'
import { type Backlog, type Job, type Jobs, nullifiersOf, type Work } from './jobs.ts'
import { capped, larger, marketPrice, smaller } from './prices.ts'
import type { Sender } from './sender.ts'
import { simulate } from './simulation.ts'
import { checkJoin, createProofCheck, signalsOf } from './spend-checks.ts'
import { isKnownVia } from './via.ts'

type Draft = Omit<Work, 'gas' | 'coveredGas' | 'foreignCode'>

/** What a request offers the relayer. `part` is where in the request those fields are. */
interface Terms extends Pick<SpendTerms, 'token' | 'relayer' | 'fee' | 'deadline'>, Calls {
  part: string
  forwards: boolean
  /** Whether it has the public inputs of `spendMany`. */
  isJoin: boolean
  /** How many leaves it adds to the tree. */
  inserts: number
  /** Where in the request its nullifiers are, in their order. */
  nullifierFields: string[]
}

const hashOf = (...values: unknown[]) => keccak256(stringToHex(values.join()))

export type Admission = ReturnType<typeof createAdmission>

/** Decides what the relayer will pay gas for. */
export function createAdmission(
  context: RelayerContext,
  { jobs, fees, indexer, sender }: { jobs: Jobs; fees: Fees; indexer: Indexer; sender: Sender },
) {
  const { settings, connection, spendGas, log } = context
  const { client, network } = connection
  const { contractAddresses } = network.deployment
  const { address } = settings.account

  const checkProof = createProofCheck(connection)
  const remotes = network.deployment.bridgeConfig ? openBridge(connection).remotes : []

  const notAccepted = (field: string) => invalidParam(field, 'one of the tokens that /api/info lists')

  const noRate = (token: Address, field: string) =>
    fees.hasFeed(token)
      ? new ServiceError('SERVICE_UNAVAILABLE', 'The relayer has no current price for this token.', {
          reason: 'STALE_RATE',
        })
      : notAccepted(field)

  async function knownToken(given: Address, field: string) {
    const token = sdkAddress(network.deployment, given)
    const known = indexer.index.tokens.get(token) ?? (await indexer.fresh()).index.tokens.get(token)
    if (!known) throw notAccepted(field)
    return known
  }

  function checkGasDrop(gasDrop: bigint, field: string) {
    if (gasDrop > settings.maxGasDrop) throw invalidParam(field, `at most ${settings.maxGasDrop}`)
  }

  /** `bytes` is the length of the transaction's calldata. */
  async function readMarket(bytes: number) {
    const tree = { abi: CommitmentTree, address: contractAddresses.COMMITMENT_TREE_ADDRESS } as const
    const [market, balance, leaves] = await Promise.all([
      marketPrice(client),
      client.getBalance({ address }),
      client.readContract({ ...tree, functionName: 'getTreeSize' }),
    ])
    const treeSize = Number(leaves)
    const gas = await spendGas.read(treeSize)
    const besideGas = feeBesideGas(gas.costs.rollup, { gas: gas.maxGas, bytes })
    if (market.now + besideGas / gas.maxGas > settings.maxGasPrice)
      throw new ServiceError('SERVICE_UNAVAILABLE', 'Gas costs more than this relayer will pay.', {
        reason: 'GAS_PRICE',
      })
    const price = { ...capped(market, settings.maxGasPrice), besideGas }
    return { ...gas, gasPrice: market.now, treeSize, price, balance }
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
    const rate = await fees.rateOf(token.address)
    if (rate === undefined) throw noRate(token.address, 'token')
    const { price, balance, ...market } = await readMarket(SPEND_BYTES)
    checkRoom(await jobs.backlog(), balance, market.maxGas * price.maxFee + price.besideGas + gasDrop)
    return fees.quote({ token, gasDrop, forwards }, { ...market, rate })
  }

  async function checkDeadline(deadline: bigint, field: string) {
    const { minDeadlineSeconds: least, maxDeadlineSeconds: most } = settings
    const time = await chainTime(client)
    if (deadline < time + least || deadline > time + most)
      throw invalidParam(field, `${least} to ${most} seconds past the chain’s time`, { chainTime: time })
  }

  async function checkVia({ instruction }: Calls) {
    if (instruction && !(await isKnownVia(connection, instruction)))
      throw invalidParam('forward.instruction.via', 'this deployment’s router or wrapper for that token', {
        reason: 'UNKNOWN_VIA',
      })
  }

  /**
   * Clients check a recipient only against lists, since asking a node would show it the recipient. Our node sees it
   * anyway.
   */
  async function checkRecipient({ spend, instruction }: Calls) {
    const recipient = instruction?.recipient ?? spend?.recipient
    // A note under a policy may allow no other recipient.
    const isUnderPolicy = spend && spend.policyId !== zeroAddress
    if (!recipient || recipient === zeroAddress || isUnderPolicy) return
    const isBridged = instruction && FORWARD_ACTIONS[instruction.action] === 'bridge'
    // A route to a chain that the settings do not name has no node to ask.
    const arrival = isBridged ? remotes.find(({ domain }) => domain === instruction.domain) : connection
    if (arrival && (await isTokenContract(arrival.client, recipient)))
      throw invalidParam(`${instruction ? 'forward.instruction' : 'spend'}.recipient`, 'not a token’s contract', {
        reason: 'TOKEN_RECIPIENT',
      })
  }

  async function enqueue(work: Draft, terms: Terms): Promise<Job> {
    const { part, fee, forwards } = terms
    const token = await knownToken(terms.token, `${part}.token`)
    const bytes = size(work.data)
    const [{ price, balance, ...market }, rate, foreignCode] = await Promise.all([
      readMarket(bytes),
      fees.rateOf(token.address),
      foreignCodeOf(connection, terms),
      checkDeadline(terms.deadline, `${part}.deadline`),
      checkVia(terms),
      checkRecipient(terms),
    ])
    const conditions = { ...market, rate }
    const feeRequest = { token, gasDrop: work.value, forwards }
    const leastFee = await fees.leastFee(feeRequest, conditions)
    if (leastFee === undefined) throw noRate(token.address, `${part}.token`)
    if (fee < leastFee) throw invalidParam(`${part}.fee`, `at least ${leastFee}`, { reason: 'FEE_TOO_LOW' })
    // Checked first, since a node refuses to simulate a gas drop that the sender cannot pay.
    checkRoom(await jobs.backlog(), balance, work.value + price.maxFee)

    const { maxGas, costs, treeSize } = market
    const needed = await simulate(context, work, { isJoin: terms.isJoin, maxGas })
    // A plain spend is what a quote is for. If it takes more, the chain is dearer than we measured, and its receipt
    // raises the next quotes.
    const isPlain = !foreignCode && !terms.instruction && terms.spend?.policyId === zeroAddress
    const coveredGas = larger(fees.gasCoveredBy(fee, feeRequest, conditions, bytes), isPlain ? needed : 0n)
    // Not FEE_TOO_LOW, after which a client would fetch the same quote and try again.
    if (needed > coveredGas)
      throw invalidParam('spend', `one that takes at most the ${coveredGas} gas that its fee covers`, {
        reason: 'GAS_NOT_COVERED',
        gas: String(needed),
      })
    const gas = smaller(needed + headroom(costs, treeSize, terms.inserts, bytes), maxGas)
    const admitted = { ...work, gas, coveredGas, foreignCode }
    const nonce = await client.getTransactionCount({ address, blockTag: 'pending' })
    const { job, raw } = await jobs.add(admitted, price, nonce, async (within) => {
      checkRoom(await jobs.backlog(within), balance, gas * price.maxFee + price.besideGas + work.value)
      await checkBackOff(context, within, admitted)
    })
    if (raw) {
      log('job accepted', { txHash: job.firstHash, nonce: job.nonce })
      await sender.broadcast({ hash: job.hash, raw })
    }
    return job
  }

  /** A new job, or the one that an earlier request for the same thing made. */
  async function admit(work: Draft, terms: Terms, checkAuthority: () => Promise<void>): Promise<Job> {
    const earlier = await jobs.liveFor(work)
    if (earlier?.data === work.data) return earlier

    if (terms.relayer !== address) throw invalidParam(`${terms.part}.relayer`, address)
    checkGasDrop(work.value, terms.part === 'spend' ? 'spend.gasDrop' : 'gasDrop')
    await checkAuthority()
    const job =
      earlier ??
      (await enqueue(work, terms).catch(async (error) => {
        // A concurrent request for the same spend may have been mined meanwhile, which makes this simulation fail.
        const matchingJob = await jobs.liveFor(work)
        if (!matchingJob) throw error
        return matchingJob
      }))
    if (job.effect === work.effect) return job
    const isSpend = terms.part === 'spend'
    const reason = job.status !== 'confirmed' ? 'NOTE_BUSY' : isSpend ? 'NullifierAlreadySpent' : 'InstructionUsed'
    const shared = nullifiersOf(work).findIndex((nullifier) => nullifiersOf(job).includes(nullifier))
    throw invalidParam(terms.nullifierFields[shared] as string, 'one that nothing else is using', { reason })
  }

  function forwardersOr400(): Address {
    if (contractAddresses.FORWARDER_FACTORY_ADDRESS) return contractAddresses.FORWARDER_FACTORY_ADDRESS
    throw invalidParam('forward', 'left out, since this deployment has no forwarders')
  }

  /** All but the deadline. */
  const effectOf = ({ instruction }: SignedInstruction) => Object.values({ ...instruction, deadline: 0 })

  function submit(submission: Submission): Promise<Job> {
    const { publicInputs, spend, forward } = submission
    checkJoin(submission)
    const { nullifiers, outLeaves, amount, tag } = signalsOf(publicInputs)
    const present = [...nullifiers.entries()].filter(([at, nullifier]) => at === 0 || nullifier !== 0n)
    const [nullifier, ...furtherNullifiers] = present.map(([, one]) => wordHex(one)) as [string, ...string[]]
    const work = {
      nullifier,
      furtherNullifiers,
      effect: hashOf(
        // Jobs that share only some of their notes are different spends. Stored jobs of one note have no such part.
        ...(furtherNullifiers.length > 0 ? [nullifier, furtherNullifiers] : []),
        [...outLeaves, amount, tag],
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
    // The forwarder calls the instruction's token, which could otherwise be any contract.
    if (forward && forward.instruction.token !== spend.token)
      throw invalidParam('forward.instruction.token', 'the spend’s token')
    const terms = {
      ...spend,
      part: 'spend',
      forwards: !!forward,
      isJoin: nullifiers.length > 1,
      inserts: outLeaves.filter((leaf) => leaf !== 0n).length,
      nullifierFields: present.map(([at]) => `publicInputs.${1 + at}`),
      spend,
      instruction: forward?.instruction,
    }
    return admit(work, terms, () => checkProof(submission))
  }

  /** For money that waits in a forwarder. The simulation checks its signature. */
  function submitForward(forward: SignedInstruction, gasDrop: bigint): Promise<Job> {
    const { owner, instruction } = forward
    const work = {
      nullifier: hashOf(owner, instruction.nonce),
      furtherNullifiers: [],
      effect: hashOf(effectOf(forward), gasDrop),
      target: forwardersOr400(),
      data: encodeFunctionData({ abi: ForwarderFactory, functionName: 'forward', args: [forward] }),
      value: gasDrop,
      deadline: Number(instruction.deadline),
    }
    const part = 'forward.instruction'
    const terms = {
      ...instruction,
      part,
      forwards: false,
      isJoin: false,
      inserts: 0,
      nullifierFields: [`${part}.nonce`],
      instruction,
    }
    return admit(work, terms, async () => {})
  }

  return { quote, submit, submitForward }
}
