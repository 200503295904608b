// A client that builds its transactions without the SDK: the protocol's formulas, ethers and stock snarkjs.
import {
  createCipheriv,
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  hkdfSync,
  randomBytes,
} from 'node:crypto'
import {
  AbiCoder,
  Contract,
  concat,
  getCreate2Address,
  JsonRpcProvider,
  keccak256,
  toBeHex,
  ZeroAddress,
  ZeroHash,
} from 'ethers'
import { poseidon1, poseidon2, poseidon3 } from 'poseidon-lite'
import { groth16 } from 'snarkjs'
import { expect, test } from 'vitest'
import { createWorld, newAddress } from './support/world.ts'

const P = 21888242871839275222246405745257275088548364400416034343698204186575808495617n
const encode = (types, values) => AbiCoder.defaultAbiCoder().encode(types.split(' '), values)
const K = (types, values) => BigInt(keccak256(encode(types, values))) % P
const toField = (bytes) => BigInt(`0x${Buffer.from(bytes).toString('hex')}`) % P
const PROOF = 'uint256[2] a, uint256[2][2] b, uint256[2] c'

const { url, services } = await createWorld()
const { chainConfig, contractAddresses } = await (await fetch(`${url}/deployment.json`)).json()
const [wasm, zkey] = await Promise.all(
  ['wasm', 'zkey'].map(async (type) => new Uint8Array(await (await fetch(`${url}/zk/spend.${type}`)).arrayBuffer())),
)
const provider = new JsonRpcProvider(chainConfig.rpcUrls[0], undefined, { cacheTimeout: -1, pollingInterval: 20 })
const signer = await provider.getSigner(0)
async function mined(sending) {
  const { hash } = await sending
  await expect.poll(async () => (await provider.getTransactionReceipt(hash))?.status, { timeout: 30_000 }).toBe(1)
}

const vault = new Contract(
  contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS,
  [
    'function commit(bytes32, address, uint256) payable',
    'function commitNote(bytes32, address, uint256, address, bytes, bytes) payable',
    `function reveal(${PROOF}, uint256[], address, uint256, address, address, bytes)`,
    `function spend(${PROOF}, uint256[8], (address, address, bytes, address, address, uint256, uint256, uint256, bytes[2])) payable`,
    'function history() view returns (bytes32)',
    'event NoteAdded(uint256 leafIndex, bytes32 leaf, bytes32 tag, bytes memo)',
    'event NoteSpent(bytes32 nullifier, bytes32[2] outLeaves, address relayer, uint256 fee, uint256 gasDrop)',
    'event Revealed(bytes32 indexed nullifier, address indexed recipient, address token, uint256 amount)',
  ],
  signer,
)

const spendKey = toField(hkdfSync('sha256', randomBytes(16), '', 'ghostlight/spend-key/v1', 48))
const viewKey = poseidon1([spendKey])
const scope = K('uint256 address', [chainConfig.chainId, vault.target])

function newNote(value, tag) {
  const blinding = toField(randomBytes(48))
  const commitment = poseidon2([poseidon1([viewKey]), blinding])
  return { blinding, commitment, value, tag, leaf: poseidon3([commitment, value, tag]) }
}

async function prove(
  { leaf, blinding, value, tag },
  amount,
  outputs,
  [recipient, relayer, fee, gasDrop, deadline, memos],
) {
  let level = (await vault.queryFilter('NoteAdded')).map(({ args }) => BigInt(args.leaf))
  const index = level.indexOf(leaf)
  const siblings = Array.from({ length: 24 }, (_, height) => {
    const sibling = level[(index >> height) ^ 1] ?? 0n
    level = level.flatMap((node, at, nodes) =>
      at % 2 ? [] : [at + 1 < nodes.length ? poseidon2([node, nodes[at + 1]]) : node],
    )
    return sibling
  })
  const context = K('uint256 address address address uint256 uint256 uint256 bytes32 bytes32', [
    chainConfig.chainId,
    vault.target,
    recipient,
    relayer,
    fee,
    gasDrop,
    deadline,
    ...memos.map(keccak256),
  ])
  const both = (field) => [0, 1].map((at) => outputs[at]?.[field] ?? 0n)
  const nullifier = poseidon3([poseidon2([viewKey, leaf]), leaf, scope])
  const input = {
    root: level[0],
    nullifier,
    outLeaves: both('leaf'),
    amount,
    tag,
    scope,
    context,
    spendKey,
    blinding,
    value,
    index,
    siblings,
    outCommitments: both('commitment'),
    outValues: both('value'),
  }
  const { proof, publicSignals } = await groth16.fullProve(input, wasm, zkey)
  return JSON.parse(`[${await groth16.exportSolidityCallData(proof, publicSignals)}]`)
}

test('deploys, commits, spends with a fee and two outputs, reveals, and recomputes the history', async () => {
  const factory = new Contract(
    contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
    ['function deployToken(string, string, uint8, bytes32)', 'function tokenCreationCode() view returns (bytes)'],
    signer,
  )
  const details = ['Outside', 'gOUT', 6]
  const address = getCreate2Address(
    factory.target,
    ZeroHash,
    keccak256(concat([await factory.tokenCreationCode(), encode('string string uint8', details)])),
  )
  await mined(factory.deployToken(...details, ZeroHash))
  const token = new Contract(
    address,
    [
      'function enableGhost()',
      'function mint(address, uint256)',
      'function approve(address, uint256)',
      'function balanceOf(address) view returns (uint256)',
    ],
    signer,
  )
  await mined(token.enableGhost())
  await mined(token.mint(signer.address, 1000n))
  await mined(token.approve(vault.target, 1000n))
  const tag = poseidon2([BigInt(address), 0n])
  const [note, first, second] = [1000n, 250n, 649n].map((value) => newNote(value, tag))
  await mined(vault.commit(toBeHex(note.commitment, 32), address, 1000n))

  const [recipient, relayer] = [newAddress(), newAddress()]
  const terms = [recipient, relayer, 1n, 7n, 2n ** 40n, ['0x01', '0x02']]
  const proof = await prove(note, 101n, [first, second], terms)
  const spend = (sent) => vault.spend(...proof, [address, ZeroAddress, '0x', ...sent], { value: 7n })
  const error = (signature) => ({ data: keccak256(Buffer.from(signature)).slice(0, 10) })
  await expect(spend(terms.with(0, relayer))).rejects.toMatchObject(error('ContextMismatch()'))
  await expect(
    vault.spend(...proof.with(3, proof[3].with(4, 102n)), [address, ZeroAddress, '0x', ...terms], { value: 7n }),
  ).rejects.toMatchObject(error('InvalidProof()'))
  await mined(spend(terms))
  await expect(spend(terms)).rejects.toMatchObject(error('NullifierAlreadySpent()'))

  await mined(
    vault.reveal(
      ...(await prove(second, 649n, [], [recipient, ZeroAddress, 0, 0, 0, ['0x', '0x']])),
      address,
      649n,
      recipient,
      ZeroAddress,
      '0x',
    ),
  )
  expect([
    await token.balanceOf(recipient),
    await token.balanceOf(relayer),
    await provider.getBalance(recipient),
  ]).toEqual([749n, 1n, 7n])

  const logs = await vault.queryFilter('*')
  const history = logs.reduce((hash, { eventName, args }) => {
    if (eventName === 'NoteAdded') return keccak256(concat([hash, args.leaf, args.tag, keccak256(args.memo)]))
    if (eventName !== 'NoteSpent') return hash
    const { amount } = logs.find((log) => log.eventName === 'Revealed' && log.args.nullifier === args.nullifier).args
    return keccak256(concat([hash, args.nullifier, ...args.outLeaves, toBeHex(amount, 32)]))
  }, ZeroHash)
  expect(await vault.history()).toBe(history)
})

function sealMemo({ leaf, blinding, value }) {
  const bytes = (number, length = 32) => Buffer.from(toBeHex(number, length).slice(2), 'hex')
  const raw = (key) => key.export({ format: 'der', type: 'spki' }).subarray(-32)
  function seal(secret, info, salt, ...parts) {
    const cipher = createCipheriv(
      'aes-256-gcm',
      Buffer.from(hkdfSync('sha256', secret, salt, info, 32)),
      Buffer.alloc(12),
    ).setAAD(bytes(leaf))
    return Buffer.concat([cipher.update(Buffer.concat(parts)), cipher.final(), cipher.getAuthTag()])
  }
  const memoKey = Buffer.from(hkdfSync('sha256', bytes(viewKey), '', 'ghostlight/memo-key/v1', 32))
  const pkcs8 = Buffer.concat([Buffer.from('302e020100300506032b656e04220420', 'hex'), memoKey])
  const payee = createPublicKey(createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' }))
  const { publicKey, privateKey } = generateKeyPairSync('x25519')
  const [epk, opening] = [raw(publicKey), Buffer.concat([bytes(blinding), bytes(value, 16)])]
  return concat([
    '0x01',
    epk,
    seal(
      diffieHellman({ privateKey, publicKey: payee }),
      'ghostlight/memo/v1',
      Buffer.concat([epk, raw(payee)]),
      opening,
    ),
    seal(bytes(viewKey), 'ghostlight/outgoing/v1', epk, bytes(poseidon1([viewKey])), raw(payee), opening),
  ])
}

test('commits and reveals the native coin, with a memo that the SDK reads', async () => {
  const note = newNote(500n, poseidon2([BigInt(contractAddresses.NATIVE_ASSET_HANDLER_ADDRESS), 0n]))
  await mined(
    vault.commitNote(toBeHex(note.commitment, 32), ZeroAddress, 500n, ZeroAddress, '0x', sealMemo(note), {
      value: 500n,
    }),
  )
  const recipient = newAddress()
  const proof = await prove(note, 500n, [], [recipient, ZeroAddress, 0, 0, 0, ['0x', '0x']])
  await mined(vault.reveal(...proof, ZeroAddress, 500n, recipient, ZeroAddress, '0x'))
  expect(await provider.getBalance(recipient)).toBe(500n)
  const { activity } = await services().scanner.account({ viewKey })
  expect(activity.map(({ kind, amount }) => [kind, amount])).toEqual([
    ['reveal', 500n],
    ['commit', 500n],
  ])
})
