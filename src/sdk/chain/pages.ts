const PAGE_SIZE = 500

/** Reads a contract's list to its end, through its `page(start, limit)` function. */
export async function readAllPages<T>(page: (range: readonly [bigint, bigint]) => Promise<readonly T[]>): Promise<T[]> {
  const all: T[] = []
  for (;;) {
    const items = await page([BigInt(all.length), BigInt(PAGE_SIZE)])
    all.push(...items)
    if (items.length < PAGE_SIZE) return all
  }
}
