import { type DisclosedFacts, parseDisclosure } from '../account/disclosure.ts'
import { listTokens } from '../actions/token-list.ts'
import { cancellable, throwIfCancelled } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { openSession } from '../operations/session.ts'
import type { Origin } from '../sync/events.ts'
import { accountOf, keysFrom } from './account.ts'
import { approvals } from './approvals.ts'
import { bridging } from './bridge.ts'
import { type Context, openContext, type Platform, runCancellable } from './context.ts'
import { heirs } from './heirs.ts'
import { issuing } from './issuing.ts'
import { tokenControl } from './issuing-control.ts'
import { links } from './links.ts'
import { passes, passGate } from './passes.ts'
import { policies } from './policies.ts'
import { proposals } from './proposals.ts'
import { tickets } from './tickets.ts'
import type { Disclosed, Ghostlight, GhostlightOptions, KnownToken } from './types.ts'
import { wrapping } from './wrap.ts'

const eventAt = ({ block, transaction }: Origin) => ({ block, transaction })

function disclosed(facts: DisclosedFacts, token: KnownToken): Disclosed {
  const asset = {
    token,
    underPolicy: facts.underPolicy,
    ...(facts.parts && { parts: facts.parts.map((part) => disclosed(part, token)) }),
  }
  if (facts.kind === 'payment')
    return { kind: 'payment', ...asset, to: facts.address, amount: facts.value, ...eventAt(facts.note) }
  const sources = facts.sources.map(({ commit, ...note }) => ({
    ...(commit && { commit: { sender: commit.sender, amount: commit.amount } }),
    ...eventAt(note),
  }))
  return {
    kind: 'spend',
    ...asset,
    spends: facts.spends.map((spend) => ({
      recipient: spend.recipient,
      amount: spend.amount,
      fee: spend.fee,
      ...eventAt(spend),
    })),
    // A program that reads only `source` must not take one commit for the origin of all.
    source: { ...(sources.length === 1 && sources[0]), ...eventAt(facts.sources[0]) },
    sources,
  }
}

export function ghostlightOf(context: Context): Ghostlight {
  const { connection, scanner } = context
  return {
    deployment: connection.network.deployment,
    chain: connection.chain,
    openAccount: (secret) =>
      runCancellable(context, undefined, async () => accountOf(context, openSession(context, await keysFrom(secret)))),
    tokens: (options) => runCancellable(context, options, async () => (await listTokens(context, options)).all),
    token: (name, options) =>
      runCancellable(context, options, async () => (await listTokens(context, options)).find(name)),

    verifyDisclosure: (file, options) =>
      runCancellable(context, options, async () => {
        const disclosure = parseDisclosure(file ?? '')
        const facts = await scanner.checkDisclosure(disclosure, options)
        const tokens = await listTokens(context, options, await scanner.pool(options))
        return disclosed(facts, tokens.at(facts.token))
      }),

    ...issuing(context),
    ...tokenControl(context),
    ...bridging(context),
    ...wrapping(context),

    ...links(context),
    policies: policies(context),
    approvals: approvals(context),
    proposals: proposals(connection),
    heirs: heirs(context),
    tickets: tickets(context),
    passes: passes(context),
    passGate: (request) => passGate(context, request),
  }
}

export async function createGhostlightOn(platform: Platform, options: GhostlightOptions): Promise<Ghostlight> {
  try {
    throwIfCancelled(options?.signal)
    return ghostlightOf(await cancellable(openContext(platform, { ...options }), options?.signal))
  } catch (error) {
    throw normalizeError(error)
  }
}
