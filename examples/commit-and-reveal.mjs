// Commits 100 gUSDC from a new wallet on the devnet, and reveals 25 of them to an address that has no coin.
//   node commit-and-reveal.mjs [http://127.0.0.1:5446]
import { createGhostlight, formatAmount, generatePhrase, parseAmount } from 'ghostlight'
import { createWalletClient, http } from 'viem'
import { generatePrivateKey, privateKeyToAccount, privateKeyToAddress } from 'viem/accounts'

const ghostlight = await createGhostlight({ deployment: process.argv[2] ?? 'http://127.0.0.1:5446' })
const wallet = createWalletClient({
  account: privateKeyToAccount(generatePrivateKey()),
  chain: ghostlight.chain,
  transport: http(),
})
await fetch(ghostlight.deployment.devnet.faucetUrl, {
  method: 'POST',
  body: JSON.stringify({ address: wallet.account.address }),
})

// With real money, save the words before the first commit: nothing else can bring it back.
const account = await ghostlight.openAccount(generatePhrase())
const { address: token, decimals } = await ghostlight.token('gUSDC')
const options = { signal: AbortSignal.timeout(120_000), onProgress: ({ stage }) => console.error(stage) }

await account.commit({ wallet, token, amount: parseAmount('100', decimals) }, options)

const to = privateKeyToAddress(generatePrivateKey())
const plan = await account.plan({ kind: 'reveal', token, amount: parseAmount('25', decimals), to }, options)
console.log(`The relayer takes ${formatAmount(plan.fee, decimals)} gUSDC.`)
await plan.send(options)

const [left] = await account.balances()
console.log(`Revealed 25 gUSDC to ${to}. Still private: ${formatAmount(left.amount, decimals)}.`)
