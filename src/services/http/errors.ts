import type { Context } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import type { ZodError } from 'zod'
import type { ServiceErrorCode } from '../../protocol/error.ts'
import { SERVICE_STATUSES } from '../../sdk/service/request.ts'

/** A refusal that the caller is told about in full. */
export class ServiceError extends Error {
  readonly code: ServiceErrorCode
  readonly details: Record<string, unknown>

  constructor(code: ServiceErrorCode, message: string, details: Record<string, unknown> = {}) {
    super(message)
    this.code = code
    this.details = details
  }
}

/** `expected` completes "must be …". */
export const invalidParam = (field: string, expected: string, more?: Record<string, unknown>) =>
  new ServiceError('INVALID_PARAMS', `${field} must be ${expected}.`, { field, expected, ...more })

/** The error text of each of our schemas describes the value that it expects. */
export function invalidInput({ issues: [issue] }: ZodError) {
  return invalidParam(issue?.path.join('.') || 'body', issue?.message ?? 'valid')
}

export const refuse = (context: Context, { code, message, details }: ServiceError) =>
  context.json({ error: true, code, message, details }, SERVICE_STATUSES[code])

export const tooLarge = (what: string, maxBytes: number) =>
  new ServiceError('PAYLOAD_TOO_LARGE', `${what} can be at most ${maxBytes} bytes.`, { maxBytes })

export const limitBody = (maxSize: number) =>
  bodyLimit({ maxSize, onError: (context) => refuse(context, tooLarge('A request', maxSize)) })
