const PRESSURE_BYTES = 2 ** 27

/**
 * Returns a function that prompts a full collection on every `nth` call. An engine counts a large buffer as memory in
 * use, although pages that are never touched take none. Left alone, it lets hundreds of megabytes of WebCrypto keys
 * and byte arrays pile up in a restore.
 */
export function collectEvery(nth: number) {
  let calls = 0
  return () => {
    try {
      // The call only keeps the bundler from dropping an unused buffer.
      if (++calls % nth === 0) Object.preventExtensions(new ArrayBuffer(PRESSURE_BYTES))
    } catch {
      // If the allocation fails, the engine has just run a full collection anyway.
    }
  }
}
