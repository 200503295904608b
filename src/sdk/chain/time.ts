import type { PublicClient } from 'viem'

/** The time that the next block would carry, in Unix seconds. An idle chain's last block can be days old. */
export async function chainTime(client: PublicClient): Promise<number> {
  const [latest, pending] = await Promise.all([
    client.getBlock(),
    client.getBlock({ blockTag: 'pending' }).catch(() => undefined),
  ])
  // A node that builds blocks on demand knows best, since a test chain's clock can be anywhere.
  if (pending && pending.timestamp > latest.timestamp) return Number(pending.timestamp)
  const repeatsLatest = !pending || pending.number === latest.number
  return Math.max(Number(latest.timestamp), repeatsLatest ? Math.floor(Date.now() / 1000) : 0)
}
