import { t } from '@lingui/core/macro'
import type { Address } from 'viem'
import { deployment } from '../../../../config.ts'
import { DAY, GhostError, parseAddress, parseList, parseLocalTime, tidy } from '../../../sdk/client/internal/basics.ts'
import {
  checkPolicy,
  encodeParamFields,
  encodeRule,
  type Policy,
  paramFields,
  parsePolicyParams,
  type Rule,
} from '../../../sdk/client/internal/policies.ts'

/** The rule step's fields, as typed. */
export const NO_RULE = {
  kind: 'none' as Rule['kind'] | 'none',
  notBefore: '',
  notAfter: '',
  allowed: '',
  witnesses: '',
  threshold: '1',
  days: '90',
  policyId: '',
  params: '',
  /** From a listing. With them, `values` stand in for `params`. */
  paramTypes: '',
  values: [] as string[],
}

export type TypedRule = typeof NO_RULE

export function parseCount(input: string): number {
  if (/^\d{1,6}$/.test(tidy(input))) return Number(tidy(input))
  throw new GhostError('INVALID_POLICY', t`Enter a whole number.`)
}

export const parseOptionalTime = (input: string) => (input ? parseLocalTime(input) : 0)

function typedParams({ paramTypes, values, params }: TypedRule) {
  const fields = paramTypes ? paramFields(paramTypes) : undefined
  return fields ? encodeParamFields(fields, values) : parsePolicyParams(params)
}

interface Setting {
  token: Address
  /** The wallet, which owns a switch. */
  owner: Address | undefined
  now: number
}

function ruleOf(typed: TypedRule, { owner, now }: Setting): Rule | undefined {
  switch (typed.kind) {
    case 'none':
      return undefined
    case 'timelock':
      return {
        kind: typed.kind,
        notBefore: parseOptionalTime(typed.notBefore),
        notAfter: parseOptionalTime(typed.notAfter),
      }
    case 'destinations':
      return { kind: typed.kind, allowed: [...new Set(parseList(typed.allowed, parseAddress))] }
    case 'witnesses':
      return {
        kind: typed.kind,
        threshold: parseCount(typed.threshold),
        witnesses: parseList(typed.witnesses, parseAddress),
      }
    case 'switch':
      if (!owner) throw new GhostError('WALLET_DISCONNECTED', t`Connect the wallet that you will check in with.`)
      return { kind: typed.kind, owner, start: Math.ceil(now / 60) * 60, period: parseCount(typed.days) * DAY }
    case 'custom':
      return { kind: typed.kind, policyId: parseAddress(typed.policyId), policyParams: typedParams(typed) }
  }
}

/** Throws unless the rule could pass one day. */
export function policyOf(typed: TypedRule, setting: Setting): Policy | undefined {
  const rule = ruleOf(typed, setting)
  const policy = rule && encodeRule(deployment, rule)
  if (policy) checkPolicy(deployment, policy, setting.token, setting.now)
  return policy
}
