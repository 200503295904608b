// Deploys a token, enables ghost mode and commits, with ethers and the published ABIs. The SDK only makes the note.
//   node deploy-with-ethers.mjs [http://127.0.0.1:5446]
import { Contract, concat, JsonRpcProvider, parseUnits, randomBytes, Wallet, ZeroAddress } from 'ethers'
import { createGhostlight, formatAmount, generatePhrase } from 'ghostlight'
import { CommitRevealVault, GhostERC20, GhostERC20Factory } from 'ghostlight/abis'

const ghostlight = await createGhostlight({ deployment: process.argv[2] ?? 'http://127.0.0.1:5446' })
const { chainConfig, contractAddresses, devnet } = ghostlight.deployment
// Without its cache, which would give two quick transactions one nonce.
const provider = new JsonRpcProvider(chainConfig.rpcUrls[0], undefined, { cacheTimeout: -1, pollingInterval: 200 })
const wallet = Wallet.createRandom(provider)
await fetch(devnet.faucetUrl, { method: 'POST', body: JSON.stringify({ address: wallet.address }) })
const mined = async (transaction) => (await transaction).wait()

const factory = new Contract(contractAddresses.GHOST_ERC20_FACTORY_ADDRESS, GhostERC20Factory, wallet)
const vault = new Contract(contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, CommitRevealVault, wallet)

// A salt of this form is reserved for the wallet, so nobody can take the address from the mempool.
const details = ['Club Points', 'CLUB', 18, concat([wallet.address, '0x47485354', randomBytes(8)])]
const address = await factory.deployToken.staticCall(...details)
await mined(factory.deployToken(...details))
const token = new Contract(address, GhostERC20, wallet)
await mined(token.enableGhost())

const amount = parseUnits('40', 18)
await mined(token.mint(wallet.address, amount))
await mined(token.approve(vault.target, amount))
const account = await ghostlight.openAccount(generatePhrase())
const { commitment, memo } = await account.newNote({ token: address, amount })
await mined(vault.commitNote(commitment, address, amount, ZeroAddress, '0x', memo))

const [held] = await account.balances()
console.log(`The account holds ${formatAmount(held.amount, 18)} ${held.token.symbol} in private.`)
provider.destroy()
