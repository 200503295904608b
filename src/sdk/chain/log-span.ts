// How many blocks one node serves in a request for logs.
import { causesOf } from '../core/errors.ts'
import type { RpcRequest } from './rpc.ts'

const WIDEST = 1_000_000
const FIRST_PATIENCE = 8
const LONGEST_PATIENCE = 4096

/** The limit on blocks that a refusal states. One on the number of logs says nothing about other ranges. */
function statedLimit(error: unknown): number | undefined {
  const text = String(causesOf(error).find(({ details }) => details)?.details).replace(/0x[0-9a-f]+/gi, '')
  if (!/range|blocks/i.test(text) || /results|response size/i.test(text)) return undefined
  const digits = /(?:up to|limit|max)\D{0,24}(\d[\d,]*)\b/i.exec(text)?.[1]
  return Number(digits?.replaceAll(',', '')) || undefined
}

export class LogSpan {
  #width = WIDEST
  #limit = WIDEST
  #successes = 0
  /** How many full ranges must succeed before a wider one is tried. */
  #patience = FIRST_PATIENCE
  #patienceAfterFailedTrial = FIRST_PATIENCE
  #trial: number | undefined

  get width() {
    return this.#width
  }

  /** The width to ask for next. Now and then it is a trial of a wider one, since logs may have become sparser. */
  next(): number {
    if (this.#successes < this.#patience || this.#width >= this.#limit) return this.#width
    this.#successes = 0
    this.#trial = Math.min(2 * this.#width, this.#limit)
    return this.#trial
  }

  served(width: number) {
    if (width >= this.#width) this.#successes++
    if (width !== this.#trial) return
    this.#width = width
    this.#patience = 1
    this.#trial = undefined
  }

  /** Takes the limit that the error states, or else a share of the width that failed. */
  failed(width: number, divisor: number, error?: unknown) {
    const stated = statedLimit(error)
    if (stated && stated < width) {
      this.#limit = stated
      this.#width = Math.min(this.#width, stated)
    } else if (width === this.#trial) {
      this.#patienceAfterFailedTrial = Math.min(8 * this.#patienceAfterFailedTrial, LONGEST_PATIENCE)
      this.#patience = this.#patienceAfterFailedTrial
    } else if (width <= this.#width) {
      this.#width = Math.ceil(width / divisor)
      this.#patience = FIRST_PATIENCE
    }
    this.#trial = undefined
    this.#successes = 0
  }

  /** For a node that failed at every width, so that the width was not the cause. */
  restore(width: number) {
    this.#width = Math.min(Math.max(this.#width, width), this.#limit)
  }
}

const spans = new WeakMap<RpcRequest, LogSpan>()

/** All readers of a node share what is known of it. */
export function spanOf(node: RpcRequest): LogSpan {
  const span = spans.get(node) ?? new LogSpan()
  spans.set(node, span)
  return span
}
