// What the vault itself refuses, with proofs that the real verifier accepts.
import { encodeAbiParameters, parseAbiParameters } from 'viem'
import { expect, test } from 'vitest'
import { FIELD } from '../src/protocol/field.ts'
import { SpendManyVault, SpendManyVerifier } from '../src/sdk/generated/abis.ts'
import { holderOfNotes } from './support/joins.ts'
import { createWorld } from './support/world.ts'

const world = await createWorld()
const { chain, connection, held } = world
const { SPEND_MANY_VERIFIER_ADDRESS, TIMELOCK_EXPIRY_ADDRESS } = world.deployment.contractAddresses
const holder = await holderOfNotes(world, 5, 10n)

const isValid = ({ proof: { a, b, c }, publicInputs }) =>
  chain.readContract({
    abi: SpendManyVerifier,
    address: SPEND_MANY_VERIFIER_ADDRESS,
    functionName: 'verifyProof',
    args: [a, b, c, publicInputs],
  })

const refusal = ({ proof: { a, b, c }, publicInputs, spend }) =>
  chain
    .simulateContract({
      abi: SpendManyVault,
      address: connection.network.vault,
      functionName: 'spendMany',
      args: [a, b, c, publicInputs, spend],
    })
    .then(
      () => 'accepted',
      (error) => error.cause.data.errorName,
    )

test('the same note twice', async () => {
  const twice = await holder.proveSpend([0, 1, 2, 1])
  expect([await isValid(twice), await refusal(twice)]).toEqual([true, 'DuplicateNullifier'])
})

test('notes under a policy, whether the spend names it or not', async () => {
  const policyParams = encodeAbiParameters(parseAbiParameters('uint256, uint256'), [
    0n,
    (await chain.getBlock()).timestamp + 86_400n,
  ])
  const policy = { policyId: TIMELOCK_EXPIRY_ADDRESS, policyParams }
  const ruled = await (await holderOfNotes(world, 2, 10n, policy)).proveSpend([0, 1])
  const named = { ...ruled, spend: { ...ruled.spend, ...policy } }
  expect([await isValid(ruled), await refusal(ruled), await refusal(named)]).toEqual([
    true,
    'TagMismatch',
    'PolicyNotAllowed',
  ])
})

test('each nullifier raised by p, and a spent note beside a fresh one', async () => {
  const [joined, overlapping] = [await holder.proveSpend([0, 1, 2, 3]), await holder.proveSpend([4, 3])]
  const raised = (at) => ({ ...joined, publicInputs: joined.publicInputs.with(at, joined.publicInputs[at] + FIELD) })
  expect(await refusal(overlapping)).toBe('accepted')
  await holder.send(joined)
  expect(await held(joined.spend.recipient)).toBe(40n)
  for (const at of [1, 2, 3, 4]) expect(await refusal(raised(at))).toBe('PublicInputOutOfField')
  expect([await refusal(joined), await refusal(overlapping)]).toEqual(Array(2).fill('NullifierAlreadySpent'))
})
