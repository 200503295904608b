// Spends of several notes, made without the planner, so that a test can also make ones that it never would.
import { readFileSync } from 'node:fs'
import { zeroAddress } from 'viem'
import { randomBytes } from '../../src/protocol/bytes.ts'
import { deriveKeys } from '../../src/protocol/keys.ts'
import { createNote } from '../../src/protocol/memo.ts'
import { buildWitness, contextOf, NO_OUTPUT, publicInputs } from '../../src/protocol/spend.ts'
import { buildManyWitness, manyPublicInputs } from '../../src/protocol/spend-many.ts'
import { chainTime } from '../../src/sdk/chain/time.ts'
import { runOperation } from '../../src/sdk/operations/run.ts'
import { openSession, syncAccount } from '../../src/sdk/operations/session.ts'
import { spendData } from '../../src/sdk/operations/spend.ts'
import { prove } from '../../src/sdk/prover/groth16.ts'
import { planCommit } from './plans.ts'
import { FAST, newAddress } from './world.ts'

const filesOf = (circuit) => ({
  provingKey: readFileSync(`public/zk/${circuit}.zkey`),
  witnessGenerator: readFileSync(`public/zk/${circuit}.wasm`),
})
const [oneFiles, manyFiles] = ['spend', 'spend-many'].map(filesOf)

/** An account with `count` notes of gUSDC, each of `value`, and under `policy` if one is given. */
export async function holderOfNotes({ connection, services, newWallet, usdc }, count, value, policy?) {
  const { network, chain, client } = connection
  const keys = await deriveKeys(randomBytes(16))
  const [session, wallet] = [openSession(services(), keys), await newWallet()]
  for (let made = 0; made < count; made++)
    await runOperation(session, await planCommit(session, usdc, value, { policy }), wallet, FAST)
  const { notes } = await syncAccount(session)

  /** Proves a spend of the notes at these positions. `kept` are the values of its outputs, and the rest is revealed. */
  async function proveSpend(positions, { kept = [], ...terms } = {}) {
    const spent = positions.map((at) => notes[at])
    const paths = await session.scanner.paths(spent.map(({ leaf }) => leaf))
    const inputs = spent.map((note, at) => ({ note: { ...note, owner: keys.owner }, path: paths[at] }))
    const made = await Promise.all(kept.map((value) => createNote(keys, keys, { value, tag: spent[0].tag })))
    const outputs = [0, 1].map((at) => made[at] ?? NO_OUTPUT)
    const spend = {
      ...{ token: usdc, policyId: zeroAddress, policyParams: '0x', recipient: newAddress(), relayer: zeroAddress },
      ...{ fee: 0n, gasDrop: 0n, deadline: BigInt((await chainTime(client)) + 1800) },
      memos: [0, 1].map((at) => made[at]?.memo ?? '0x'),
      ...terms,
    }
    const amount = kept.reduce((rest, one) => rest - one, BigInt(spent.length) * value)
    const parts = { keys, amount, outputs, scope: network.scope, context: contextOf(chain.id, network.vault, spend) }
    const isJoin = inputs.length > 1
    const witness = isJoin ? buildManyWitness({ ...parts, inputs }) : buildWitness({ ...parts, ...inputs[0] })
    const proof = await prove(witness, isJoin ? manyFiles : oneFiles, () => {})
    return { proof, publicInputs: (isJoin ? manyPublicInputs : publicInputs)(witness), spend }
  }

  /** Sends a proved spend from the account's own wallet. */
  const send = (submission) => wallet.mined({ to: network.vault, data: spendData(submission) })
  return { keys, session, notes, proveSpend, send }
}
