// Recompiles what `deploy` and `sources` write, and compares it with what the chain was really sent.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import solc from 'solc'
import { createWalletClient, getAddress, http, parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../src/devnet/anvil.ts'
import { readKeys, verifierNumbers } from '../src/operator/keys.ts'
import { writeVerification } from '../src/operator/verification.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { parseDeployment } from '../src/sdk/config/deployment.ts'
import { WrapperFactory } from '../src/sdk/generated/abis.ts'
import { fixture, readJson, startReleasedDevnet, unpack, unpackKeys } from './released/release.ts'
import { cliWith } from './support/cli.ts'
import { compiled } from './support/compiled.ts'
import { createWorld, tempFolder } from './support/world.ts'

const folder = tempFolder()
const key = generatePrivateKey()
const account = privateKeyToAccount(key)
const site = `${folder}/site`
const { json, refusal } = cliWith({ GHOSTLIGHT_HOME: folder, GHOSTLIGHT_PRIVATE_KEY: key, GHOSTLIGHT_DEPLOYMENT: site })
const devnet = await createWorld()

/** With one deployer, two such chains have their libraries at the same addresses, and so share most inputs. */
async function newChain() {
  const anvil = await startAnvil([], 31337)
  await anvil.client.setBalance({ address: account.address, value: parseEther('10') })
  return anvil
}
const { url, client, stop } = await newChain()
afterAll(stop)

/** The creation code, with its arguments, of every contract on a chain. */
async function creationsOn(chain) {
  const traces = []
  for (let block = await chain.getBlockNumber(); block > 0n; block--)
    traces.push(...(await chain.request({ method: 'trace_block', params: [`0x${block.toString(16)}`] })))
  const created = traces.filter(({ type }) => type === 'create')
  return new Map(created.map(({ action, result }) => [getAddress(result.address), action.init]))
}

const outputs = new Map()

/** Without a callback for imports, so the input must hold every file. */
function compile({ folder: from, contractIdentifier, compilerVersion }) {
  expect(`v${solc.version()}`).toBe(`${compilerVersion}.Emscripten.clang`)
  const input = readFileSync(`${from}/input.json`, 'utf8')
  if (!outputs.has(input)) outputs.set(input, JSON.parse(solc.compile(input)))
  const { errors = [], contracts } = outputs.get(input)
  expect(errors.filter(({ severity }) => severity === 'error')).toEqual([])
  const [path, name] = contractIdentifier.split(':')
  return contracts[path][name].evm
}

const contractsIn = (out) =>
  readdirSync(out).map((name) => ({ folder: `${out}/${name}`, ...readJson(`${out}/${name}/contract.json`) }))

/** As an explorer compares them: the deployed code but for its immutables, and the creation code if that is known. */
async function expectVerified(chain, contracts, creations) {
  for (const contract of contracts) {
    const { name, address, constructorArguments } = contract
    const { bytecode, deployedBytecode } = compile(contract)
    const code = Buffer.from((await chain.getCode({ address })).slice(2), 'hex')
    for (const { start, length } of Object.values(deployedBytecode.immutableReferences).flat())
      code.fill(0, start, start + length)
    expect(code.toString('hex') === deployedBytecode.object, `the code of ${name}`).toBe(true)
    if (!creations) continue
    expect(creations.get(address) === `0x${bytecode.object}${constructorArguments}`, `the creation of ${name}`).toBe(
      true,
    )
  }
}

const hasSource = ({ noSource }) => !noSource
const namesOf = (contracts) => contracts.map(({ name }) => name).sort()

/** Returns the names of those that have a source. */
async function expectWholeChainVerified(chain, out) {
  const [contracts, creations] = [contractsIn(`${out}/verification`), await creationsOn(chain)]
  expect(contracts.map(({ address }) => address).sort()).toEqual([...creations.keys()].sort())
  const without = contracts.filter((one) => !hasSource(one))
  expect(namesOf(without)).toEqual(['PoseidonT3', 'PoseidonT4'])
  expect(without.filter((one) => existsSync(`${one.folder}/input.json`))).toEqual([])
  await expectVerified(chain, contracts.filter(hasSource), creations)
  return namesOf(contracts.filter(hasSource))
}

test('every contract that a deployment creates recompiles to its code, but for the two that have no source', async () => {
  // The compiler would shorten such a number if it were a constant.
  expect(Object.values(await verifierNumbers(await readKeys()))).toContainEqual(expect.stringMatching(/^0x00/))
  const { deployment } = await json(`deploy --rpc ${url} --out ${site} --yes`)
  expect(await expectWholeChainVerified(client, site)).toContain('SpendManyVerifier')
  const { POSEIDON_T3_ADDRESS, COMMITMENT_TREE_ADDRESS } = deployment.contractAddresses
  expect(readJson(`${site}/verification/CommitmentTree-${COMMITMENT_TREE_ADDRESS}/contract.json`)).toMatchObject({
    chainId: 31337,
    libraries: { 'node_modules/poseidon-solidity/PoseidonT3.sol:PoseidonT3': POSEIDON_T3_ADDRESS },
  })
}, 900_000)

test('so does a deployment with the key of a ceremony', async () => {
  const other = await newChain()
  onTestFinished(other.stop)
  await json(`deploy --rpc ${other.url} --keys ${unpackKeys(`${folder}/keys`)} --out ${folder}/other --yes`)
  expect(await expectWholeChainVerified(other.client, `${folder}/other`)).toContain('CommitRevealVault')
})

test('an issuer gets the input for a later token, and for a wrapper whose name was cut inside a character', async () => {
  const { address } = await json([
    'token',
    'deploy',
    '--name',
    'Club Pünkte',
    '--symbol',
    'CLUB',
    '--decimals',
    '6',
    '--yes',
  ])
  const wallet = createWalletClient({ account, transport: http(url) })
  const { contractAddress: underlying } = await receiptOf(client, await wallet.deployContract(compiled('NamedToken')))
  const factory = {
    abi: WrapperFactory,
    address: readJson(`${site}/deployment.json`).contractAddresses.WRAPPER_FACTORY_ADDRESS,
  }
  await receiptOf(client, await wallet.writeContract({ ...factory, functionName: 'createWrapper', args: [underlying] }))
  const [{ token }] = await client.readContract({ ...factory, functionName: 'page', args: [0n, 1n] })

  const { contracts } = await json(`sources ${address.toLowerCase()} ${token} --out ${folder}/tokens`)
  expect(namesOf(contracts)).toEqual(['GhostERC20', 'GhostERC20', 'GhostWrapper'])
  await expectVerified(client, contracts, await creationsOn(client))
  expect(await refusal(`sources ${underlying} --out ${folder}/none`)).toContain(
    'not a token that this deployment’s factory',
  )
  expect(await refusal(`sources ETH --out ${folder}/none`)).toContain('There is no source')
  expect(existsSync(`${folder}/none`)).toBe(false)
})

test('a devnet’s listed tokens are covered, and its verifiers, which have their key compiled in', async () => {
  const contracts = await writeVerification(devnet.chain, devnet.deployment, `${folder}/devnet`)
  const wanted = contracts.filter(({ name }) => /^(GhostRedemptionVerifier|SpendManyVerifier|GhostERC20)$/.test(name))
  expect(wanted).toHaveLength(
    2 + Object.values(devnet.deployment.tokenConfigs).filter(({ isNative }) => !isNative).length,
  )
  await expectVerified(devnet.chain, wanted)
})

test('the first release’s contracts get an input only where today’s source is theirs', async () => {
  const released = await startReleasedDevnet(unpack('devnet', `${folder}/released`))
  onTestFinished(released.stop)
  const deployment = parseDeployment(readFileSync(fixture('site/deployment.json')))
  const contracts = await writeVerification(released.client, deployment, `${folder}/first`)
  expect(namesOf(contracts.filter((one) => !hasSource(one)))).toEqual([
    'CommitRevealVault',
    'CommitmentTree',
    'CommitmentTree',
    'ForwarderFactory',
    'GhostRedemptionVerifier',
    'GhostVault',
    'PersistentKeyVault',
    'PoseidonT3',
    'PoseidonT4',
  ])
  await expectVerified(released.client, contracts.filter(hasSource))
})
