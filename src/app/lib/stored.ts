import { parse, stringify } from '../../sdk/client/internal/basics.ts'
import { createSignal } from './signal.ts'

export const storageFailed = createSignal(false)

/** RainbowKit takes the page down if it cannot write. Where storage is full or blocked, a copy in memory stands in. */
export function ensureLocalStorage() {
  const items: Record<string, string> = {}
  try {
    Object.assign(items, localStorage)
    localStorage.setItem('ghostlight/probe', ' '.repeat(1024))
    localStorage.removeItem('ghostlight/probe')
  } catch {
    const methods = {
      getItem: (key: string) => items[key] ?? null,
      setItem: (key: string, value: string) => Object.assign(items, { [key]: value }),
      removeItem: (key: string) => delete items[key],
    }
    Object.defineProperty(window, 'localStorage', { value: Object.setPrototypeOf(items, methods) })
    storageFailed.set(true)
  }
}

type Area = 'localStorage' | 'sessionStorage'

/** A small record that survives a reload. If it is missing or damaged, or storage is blocked, it starts as `initial`. */
export function createStored<T extends object>(area: Area, name: string, initial: T) {
  const key = `ghostlight/${name}`
  function read(): T {
    try {
      const saved = parse(window[area].getItem(key) ?? '{}') as T
      const fits = (field: keyof T) =>
        initial[field] === undefined || saved[field]?.constructor === initial[field]?.constructor
      return { ...initial, ...Object.fromEntries(Object.entries(saved).filter(([field]) => fits(field as keyof T))) }
    } catch {
      return initial
    }
  }
  const signal = createSignal(read())
  globalThis.addEventListener?.('storage', (event) => event.key === key && signal.set(read()))

  function write(value: T) {
    signal.set(value)
    try {
      if (value === initial) window[area].removeItem(key)
      else window[area].setItem(key, stringify(value))
    } catch {
      storageFailed.set(true)
    }
  }
  return {
    get: signal.get,
    useValue: signal.useValue,
    update: (changes: Partial<T>) => write({ ...signal.get(), ...changes }),
    clear: () => write(initial),
  }
}
