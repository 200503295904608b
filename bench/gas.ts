// Mean gas of commits and reveals over 1,024 leaves, from the first and from the millionth, on Anvil with real proofs.
import { readFileSync } from 'node:fs'
import {
  type Address,
  concatHex,
  encodeFunctionData,
  type Hex,
  keccak256,
  maxUint256,
  type PublicClient,
  parseSignature,
  zeroAddress,
  zeroHash,
} from 'viem'
import { generatePrivateKey, privateKeyToAccount, privateKeyToAddress } from 'viem/accounts'
import { startAnvil } from '../src/devnet/anvil.ts'
import { createOperator } from '../src/devnet/operator.ts'
import { deployContracts } from '../src/operator/deploy-contracts.ts'
import { randomBytes, wordHex } from '../src/protocol/bytes.ts'
import { circuitFor, MAX_INPUTS } from '../src/protocol/circuits.ts'
import { randomField } from '../src/protocol/field.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { createNote, type NewNote } from '../src/protocol/memo.ts'
import { scopeOf, tokenIdHashOf } from '../src/protocol/note.ts'
import { buildWitness, contextOf, NO_OUTPUT, type Output, publicInputs } from '../src/protocol/spend.ts'
import { buildManyWitness, type Input, manyPublicInputs } from '../src/protocol/spend-many.ts'
import { NoteTree } from '../src/protocol/tree.ts'
import { DEVNET_CHAIN_ID } from '../src/sdk/config/deployment.ts'
import { CommitmentTree, GhostERC20, GhostERC20Factory, SpendManyVault } from '../src/sdk/generated/abis.ts'
import { prove } from '../src/sdk/prover/groth16.ts'

const LEAVES = 1024
const MILLION = 1_000_000
const GAS = 2_000_000n
const DEADLINE = 2n ** 32n - 1n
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
await mint(token, wallet.account.address, 3n * BigInt(LEAVES) * VALUE)

const keys = await deriveKeys(randomBytes(16))
const newNote = (value: bigint) => createNote(keys, keys, { value, tag: tokenIdHashOf(token) })

const gasOf = async (data: Hex) => Number((await transact({ to: vault, data, gas: GAS })).gasUsed)

async function simulatedGasOf(data: Hex, account = wallet.account.address): Promise<number> {
  const [block] = await client.simulateBlocks({ blocks: [{ calls: [{ account, to: vault, data, gas: GAS }] }] })
  const [call] = block?.calls ?? []
  if (call?.status !== 'success') throw new Error('A simulated transaction reverted.')
  return Number(call.gasUsed)
}

const commitArguments = ({ commitment, memo }: NewNote) =>
  [wordHex(commitment), token, VALUE, zeroAddress, '0x', memo] as const

/** A wallet's first commit, as the app sends it. It is only ever simulated, so one permit serves throughout. */
async function commitWithPermit() {
  const holder = privateKeyToAccount(generatePrivateKey())
  await client.setBalance({ address: holder.address, value: VALUE })
  await mint(token, holder.address, 2n * VALUE)
  const { domain } = await client.getEip712Domain({ address: token })
  const signature = await holder.signTypedData({
    domain: { ...domain, salt: undefined },
    types: {
      Permit: [
        { name: 'owner', type: 'address' },
        { name: 'spender', type: 'address' },
        { name: 'value', type: 'uint256' },
        { name: 'nonce', type: 'uint256' },
        { name: 'deadline', type: 'uint256' },
      ],
    },
    primaryType: 'Permit',
    message: { owner: holder.address, spender: vault, value: VALUE, nonce: 0n, deadline: DEADLINE },
  })
  const { v, r, s } = parseSignature(signature)
  const args = [...commitArguments(await newNote(VALUE)), { deadline: DEADLINE, v: Number(v), r, s }] as const
  const data = encodeFunctionData({ abi: SpendManyVault, functionName: 'commitNoteWithPermit', args })
  return () => simulatedGasOf(data, holder.address)
}

/** `notes` are the tree's first leaves. Old roots stay valid, so one proof serves at every later size. */
async function revealOf(notes: NewNote[], change: Output) {
  const tree = new NoteTree()
  for (const { leaf } of notes) tree.append(leaf)
  const inputs = notes.map((note, at) => ({ note, path: tree.path(at) })) as unknown as [Input, ...Input[]]
  const terms = {
    token,
    policyId: zeroAddress,
    policyParams: '0x',
    recipient: privateKeyToAddress(generatePrivateKey()),
    relayer: zeroAddress,
    fee: 0n,
    gasDrop: 0n,
    deadline: DEADLINE,
    memos: [change.memo, '0x'],
  } as const
  const parts = {
    keys,
    amount: BigInt(notes.length) * VALUE - change.value,
    outputs: [change, NO_OUTPUT] as [Output, Output],
    scope: scopeOf(DEVNET_CHAIN_ID, vault),
    context: contextOf(DEVNET_CHAIN_ID, vault, terms),
  }
  const circuit = circuitFor(notes.length)
  const witness =
    circuit === 'spend' ? buildWitness({ ...parts, ...inputs[0] }) : buildManyWitness({ ...parts, inputs })
  const files = {
    provingKey: readFileSync(`public/zk/${circuit}.zkey`),
    witnessGenerator: readFileSync(`public/zk/${circuit}.wasm`),
  }
  const { a, b, c } = await prove(witness, files, () => {})
  return 'nullifiers' in witness
    ? encodeFunctionData({
        abi: SpendManyVault,
        functionName: 'spendMany',
        args: [a, b, c, manyPublicInputs(witness), terms],
      })
    : encodeFunctionData({ abi: SpendManyVault, functionName: 'spend', args: [a, b, c, publicInputs(witness), terms] })
}

/**
 * An insert reads only the size, the last leaf and one node of each level, so writing those gives a tree that costs what
 * a mined one of that size does. The slots are those of CommitmentTree.sol.
 */
async function growTo(size: number) {
  const address = contractAddresses.COMMITMENT_TREE_ADDRESS
  const store = (slot: bigint, value: bigint) =>
    client.setStorageAt({ address, index: wordHex(slot), value: wordHex(value) })
  const [sizeSlot, fullSubtreesSlot, leavesSlot] = [0n, 2n, 27n]
  const [lastIndex, lastLeaf] = [BigInt(size - 1), randomField()]
  await store(sizeSlot, BigInt(size))
  for (let level = 1n; 2n ** level <= size; level++) await store(fullSubtreesSlot + level, randomField())
  await store(BigInt(keccak256(concatHex([wordHex(lastIndex), wordHex(leavesSlot)]))), lastLeaf)
  const stored = await client.readContract({ abi: CommitmentTree, address, functionName: 'getLeaf', args: [lastIndex] })
  if (BigInt(stored) !== lastLeaf) throw new Error('The tree’s storage layout has changed.')
}

const first = await Promise.all(Array.from({ length: MAX_INPUTS }, () => newNote(VALUE)))
const withPermit = await commitWithPermit()
const withChange = await revealOf(first.slice(0, 1), await newNote(VALUE / 2n))
const whole = await revealOf(first.slice(0, 1), NO_OUTPUT)
const fourNotes = await revealOf(first, await newNote(VALUE / 2n))

const TARGETS = {
  commit: 280_000,
  'commit with a permit': undefined,
  'reveal with change': 550_000,
  'reveal without change': 380_000,
  'reveal of four notes, with change': 700_000,
}
type Row = keyof typeof TARGETS

/** Mines a commit of each next leaf, and simulates the other transactions beside it. */
async function measureFrom(start: number) {
  const samples = new Map<Row, number[]>()
  const record = (row: Row, gas: number) => samples.set(row, [...(samples.get(row) ?? []), gas])
  for (let index = start; index < start + LEAVES; index++) {
    record('commit with a permit', await withPermit())
    const args = commitArguments(first[index] ?? (await newNote(VALUE)))
    record('commit', await gasOf(encodeFunctionData({ abi: SpendManyVault, functionName: 'commitNote', args })))
    record('reveal with change', await simulatedGasOf(withChange))
    record('reveal without change', await simulatedGasOf(whole))
    if (index >= MAX_INPUTS - 1) record('reveal of four notes, with change', await simulatedGasOf(fourNotes))
  }
  return (row: Row) => {
    const all = samples.get(row) ?? []
    return Math.round(all.reduce((sum, gas) => sum + gas) / all.length)
  }
}

const meanAtFirst = await measureFrom(0)
await growTo(MILLION)
const meanAtMillion = await measureFrom(MILLION)
if ((await simulatedGasOf(fourNotes)) !== (await gasOf(fourNotes))) throw new Error('Simulated gas is not mined gas.')
await anvil.stop()

const rows = (Object.keys(TARGETS) as Row[]).map((row) => [
  row,
  { 'first 1,024 leaves': meanAtFirst(row), target: TARGETS[row] ?? '', 'at a million': meanAtMillion(row) },
])
console.table(Object.fromEntries(rows))
// snarkjs's threads would keep the process alive.
process.exit()
