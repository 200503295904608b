import { createGhostlight, generatePhrase, memoryStore } from '../../src/index.ts'
import { cliWith } from './cli.ts'
import { sendNotes } from './notes.ts'
import { tempFolder } from './world.ts'

/** The unit of the notes below: far above the relayer's fee. */
export const UNIT = 10n ** 17n

/** Returns a function that makes an account which was paid these notes of the native coin. */
export async function paidAccounts({ url, newUser }) {
  const payer = await newUser()
  const keys = memoryStore()
  return async (...values) => {
    const phrase = generatePhrase()
    /** It has the words and nothing else. Only the proving files are shared, to save their download. */
    async function device(options) {
      const own = memoryStore()
      const storeOf = (key) => (key.startsWith('zk-') ? keys : own)
      const storage = Object.fromEntries(
        ['get', 'set', 'delete'].map((call) => [call, (key, value) => storeOf(key)[call](key, value)]),
      )
      const ghostlight = await createGhostlight({ deployment: url, storage, ...options })
      return Object.assign(await ghostlight.openAccount(phrase), { ghostlight })
    }
    const account = await device()
    const receive = (...more) => sendNotes(payer, account.address, more)
    await receive(...values)
    const variables = { GHOSTLIGHT_DEPLOYMENT: url, GHOSTLIGHT_PHRASE: phrase }
    const cli = (entry) => cliWith({ ...variables, GHOSTLIGHT_HOME: tempFolder() }, entry)
    const balance = async () => (await account.balances()).find(({ token }) => token.symbol === 'GHOST')?.amount ?? 0n
    return { account, device, receive, cli, balance }
  }
}
