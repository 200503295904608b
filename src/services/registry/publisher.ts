import { basename } from 'node:path'
import { z } from 'zod'
import { createQueue } from '../../sdk/core/async.ts'
import { decodeText } from '../../sdk/core/text.ts'
import { readIfPresent, writeAtomically } from '../../sdk/storage/files.ts'
import { ServiceError } from '../http/errors.ts'
import { registryClient } from './chain.ts'
import type { Entry } from './entry.ts'
import type { RegistrySettings } from './settings.ts'
import { isListed, listedToken, nextList, type TokenList, tokenListSchema } from './token-list.ts'

const ASK_AGAIN_MILLISECONDS = 60_000

const fileSchema = z.object({ version: z.literal(1), list: tokenListSchema })

export type Publisher = ReturnType<typeof createPublisher>

/**
 * Gives the token list for the present entries. Each version is stored before it is served, because a wallet ignores a
 * list whose version has not risen.
 */
export function createPublisher(settings: RegistrySettings) {
  const { listFile, listName, publicUrl } = settings
  const client = registryClient(settings)
  const queue = createQueue()
  let last: TokenList | undefined
  let chainId: number | undefined
  let askAt = 0

  const unavailable = (fault: string) => new ServiceError('SERVICE_UNAVAILABLE', `${basename(listFile)} ${fault}.`)

  async function readLast() {
    try {
      const bytes = await readIfPresent(listFile)
      return bytes && fileSchema.parse(JSON.parse(decodeText(bytes, Infinity))).list
    } catch {
      throw unavailable('holds the token list’s version, and is unreadable or from a newer release')
    }
  }

  /** The node's, or the last list's while the node is down. */
  async function currentChainId(): Promise<number> {
    const stored = last?.tokens[0]?.chainId
    if (chainId === undefined && Date.now() >= askAt) {
      chainId = await client.getChainId().catch(() => undefined)
      askAt = Date.now() + ASK_AGAIN_MILLISECONDS
    }
    const known = chainId ?? stored
    if (known) return known
    throw new ServiceError('BAD_GATEWAY', 'The RPC node has not yet told the chain’s id, which a token list needs.')
  }

  // The entries are read in turn too, or an older reading could be published after a newer one.
  return (readEntries: () => Promise<Entry[]>) =>
    queue(async () => {
      const entries = (await readEntries()).filter(isListed)
      if (entries.length === 0)
        throw new ServiceError('NOT_FOUND', 'No token is enabled, and the token-list schema allows no empty list.')
      last ??= await readLast()
      const id = await currentChainId()
      const list = nextList(last, { name: listName, tokens: entries.map((entry) => listedToken(entry, id, publicUrl)) })
      if (list !== last)
        await writeAtomically(listFile, `${JSON.stringify({ version: 1, list }, null, 2)}\n`).catch(() => {
          throw unavailable('cannot be written, so the token list cannot get a new version')
        })
      last = list
      return list
    })
}
