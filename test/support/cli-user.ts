import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { generatePhrase } from '../../src/index.ts'
import { cliWith } from './cli.ts'
import { tempFolder } from './world.ts'

/** The command line of someone with a home of their own and a funded wallet. Call it outside any test. */
export async function cliUser(url, { hasAccount = true } = {}) {
  const key = generatePrivateKey()
  const address = privateKeyToAddress(key)
  await fetch(`${url}/faucet`, { method: 'POST', body: JSON.stringify({ address }) })
  const variables = { GHOSTLIGHT_HOME: tempFolder(), GHOSTLIGHT_DEPLOYMENT: url, GHOSTLIGHT_PRIVATE_KEY: key }
  return { address, ...cliWith({ ...variables, ...(hasAccount && { GHOSTLIGHT_PHRASE: generatePhrase() }) }) }
}
