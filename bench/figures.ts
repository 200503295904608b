import { readFileSync } from 'node:fs'

export const median = (values: number[] = []) => values.toSorted((a, b) => a - b)[values.length >> 1] as number

export const rounded = (value: number) => Number(value.toFixed(2))

/** Linux only. `VmHWM` is the most that was ever resident, and `RssAnon` what the process now holds for itself. */
export function megabytes(pid: number, measure: 'VmHWM' | 'RssAnon'): number {
  const kilobytes = new RegExp(`${measure}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]
  return Math.round((Number(kilobytes) * 1024) / 1e6)
}
