/** Where caches and unfinished operations are kept. */
export interface Store {
  get(key: string): Promise<Uint8Array | undefined>
  set(key: string, value: Uint8Array): Promise<void>
  delete(key: string): Promise<void>
}

/**
 * Returns a store that lasts as long as the process, so it cannot resume a transfer after a crash.
 * @example
 * const ghostlight = await createGhostlight({ deployment, storage: memoryStore() })
 */
export function memoryStore(): Store {
  const values = new Map<string, Uint8Array>()
  return {
    get: async (key) => values.get(key),
    set: async (key, value) => void values.set(key, value),
    delete: async (key) => void values.delete(key),
  }
}

/** Never fails: what `store` cannot take is kept in memory, and what it cannot give counts as missing. */
export function tolerantStore(store: Store, onFailure: () => void = () => {}): Store {
  const unsaved = new Map<string, Uint8Array | undefined>()
  async function write(key: string, value: Uint8Array | undefined) {
    try {
      await (value ? store.set(key, value) : store.delete(key))
      unsaved.delete(key)
    } catch {
      unsaved.set(key, value)
      onFailure()
    }
  }
  return {
    async get(key) {
      const value = unsaved.has(key) ? unsaved.get(key) : await store.get(key).catch(() => undefined)
      return value instanceof Uint8Array ? value : undefined
    },
    set: write,
    delete: (key) => write(key, undefined),
  }
}
