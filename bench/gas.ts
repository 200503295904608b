// Mean gas of a commit and of a reveal over the first 1,024 leaves, on Anvil with the real verifier.
import { readFileSync } from 'node:fs'
import { type Address, encodeFunctionData, maxUint256, type PublicClient, zeroAddress, zeroHash } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { startAnvil } from '../src/devnet/anvil.ts'
import { createOperator } from '../src/devnet/operator.ts'
import { deployContracts } from '../src/operator/deploy-contracts.ts'
import { randomBytes, wordHex } from '../src/protocol/bytes.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { createNote, type NewNote } from '../src/protocol/memo.ts'
import { scopeOf, tokenIdHashOf } from '../src/protocol/note.ts'
import { buildWitness, contextOf, NO_OUTPUT, type Output, publicInputs } from '../src/protocol/spend.ts'
import { NoteTree } from '../src/protocol/tree.ts'
import { DEVNET_CHAIN_ID } from '../src/sdk/config/deployment.ts'
import { CommitRevealVault, GhostERC20, GhostERC20Factory } from '../src/sdk/generated/abis.ts'
import { prove } from '../src/sdk/prover/groth16.ts'

const LEAVES = 1024
const VALUE = 10n ** 20n

const anvil = await startAnvil()
const { client } = anvil
const { wallet, transact, mint } = await createOperator(anvil)
const { contractAddresses } = await deployContracts(client as unknown as PublicClient, transact)
const vault = contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS

const deployment = {
  abi: GhostERC20Factory,
  address: contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
  functionName: 'deployToken',
  args: ['Bench', 'gBENCH', 18, zeroHash],
} as const
const token: Address = (await client.simulateContract({ ...deployment, account: wallet.account.address })).result
await transact({ to: deployment.address, data: encodeFunctionData(deployment) })
await transact({ to: token, data: encodeFunctionData({ abi: GhostERC20, functionName: 'enableGhost' }) })
await transact({
  to: token,
  data: encodeFunctionData({ abi: GhostERC20, functionName: 'approve', args: [vault, maxUint256 - 1n] }),
})
await mint(token, wallet.account.address, 2n * BigInt(LEAVES) * VALUE)

const keys = await deriveKeys(randomBytes(16))
const newNote = (value: bigint) => createNote(keys, keys, { value, tag: tokenIdHashOf(token) })

async function gasOf(data: `0x${string}`): Promise<number> {
  return Number((await transact({ to: vault, data, gas: 2_000_000n })).gasUsed)
}

async function simulatedGasOf(data: `0x${string}`): Promise<number> {
  const [block] = await client.simulateBlocks({
    blocks: [{ calls: [{ account: wallet.account.address, to: vault, data, gas: 2_000_000n }] }],
  })
  const [call] = block?.calls ?? []
  if (call?.status !== 'success') throw new Error('A simulated reveal reverted.')
  return Number(call.gasUsed)
}

/** Old roots stay valid, so one proof for the first leaf serves at every size of the tree. */
async function revealOf(note: NewNote, change: Output) {
  const tree = new NoteTree()
  tree.append(note.leaf)
  const recipient = privateKeyToAddress(generatePrivateKey())
  const terms = {
    token,
    policyId: zeroAddress,
    policyParams: '0x',
    recipient,
    relayer: zeroAddress,
    fee: 0n,
    gasDrop: 0n,
    deadline: 2n ** 32n - 1n,
    memos: [change.memo, '0x'],
  } as const
  const witness = buildWitness({
    keys,
    note,
    path: tree.path(0),
    amount: note.value - change.value,
    outputs: [change, NO_OUTPUT],
    scope: scopeOf(DEVNET_CHAIN_ID, vault),
    context: contextOf(DEVNET_CHAIN_ID, vault, terms),
  })
  const { a, b, c } = await prove(
    witness,
    { provingKey: readFileSync('public/zk/spend.zkey'), witnessGenerator: readFileSync('public/zk/spend.wasm') },
    () => {},
  )
  return encodeFunctionData({
    abi: CommitRevealVault,
    functionName: 'spend',
    args: [a, b, c, publicInputs(witness), terms],
  })
}

const first = await newNote(VALUE)
const [withChange, whole] = [await revealOf(first, await newNote(VALUE / 2n)), await revealOf(first, NO_OUTPUT)]
const totals = { commit: 0, withChange: 0, whole: 0 }
for (let size = 0; size < LEAVES; size++) {
  const { commitment, memo } = size === 0 ? first : await newNote(VALUE)
  totals.commit += await gasOf(
    encodeFunctionData({
      abi: CommitRevealVault,
      functionName: 'commitNote',
      args: [wordHex(commitment), token, VALUE, zeroAddress, '0x', memo],
    }),
  )
  totals.withChange += await simulatedGasOf(withChange)
  totals.whole += await simulatedGasOf(whole)
}
if ((await simulatedGasOf(withChange)) !== (await gasOf(withChange))) throw new Error('Simulated gas is not mined gas.')
await anvil.stop()

const row = (total: number, target: number) => ({
  mean: Math.round(total / LEAVES),
  target,
  ratio: Number((total / LEAVES / target).toFixed(3)),
})
console.table({
  commit: row(totals.commit, 375_000),
  'reveal with change': row(totals.withChange, 600_000),
  'reveal without change': row(totals.whole, 380_000),
})
// snarkjs's threads would keep the process alive.
process.exit()
