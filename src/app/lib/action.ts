import { useEffect, useRef, useState } from 'react'
import { type GhostError, normalizeError } from '../../sdk/client/internal/basics.ts'
import { sdkText } from './sdk-text.ts'

/** Work that a user starts. It never runs twice at once, and is cancelled when its screen closes. */
export function useAction<Args extends unknown[]>(work: (signal: AbortSignal, ...args: Args) => Promise<unknown>) {
  // A ref, because the second click of a double click comes before the next render.
  const running = useRef<AbortController>(undefined)
  const [state, setState] = useState<{ busy: boolean; error?: GhostError }>({ busy: false })
  useEffect(() => () => running.current?.abort(), [])

  async function run(...args: Args) {
    if (running.current) return
    running.current = new AbortController()
    setState({ busy: true })
    const error = await work(running.current.signal, ...args).then(() => undefined, normalizeError)
    running.current = undefined
    setState({ busy: false, error: error?.code === 'CANCELLED' ? undefined : error })
  }
  return { ...state, run, cancel: () => running.current?.abort() }
}

export type Checked<T> = { value: T; error?: undefined } | { value?: undefined; error: string }

/** A parser's value or its message, for a form. */
export function check<T>(parse: () => T): Checked<T> {
  try {
    return { value: parse() }
  } catch (error) {
    return { error: sdkText(normalizeError(error).message) }
  }
}
