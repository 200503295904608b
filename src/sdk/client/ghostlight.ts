import { GhostError } from '../../protocol/error.ts'
import { type DisclosedFacts, parseDisclosure } from '../account/disclosure.ts'
import { showLink } from '../actions/links.ts'
import { createGate } from '../actions/pass-gate.ts'
import { listTokens } from '../actions/token-list.ts'
import { vaultConnection } from '../chain/connection.ts'
import { passLabel } from '../contracts/passes.ts'
import { parseAddress } from '../core/address.ts'
import { cancellable, throwIfCancelled } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { MAX_TITLE_LENGTH, parseName } from '../core/text.ts'
import { openSession } from '../operations/session.ts'
import type { Origin } from '../sync/events.ts'
import { accountOf, keysFrom } from './account.ts'
import { bridging } from './bridge.ts'
import { type Context, openContext, type Platform, runCancellable } from './context.ts'
import { issuing } from './issuing.ts'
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
  const { commit } = facts.source
  return {
    kind: 'spend',
    ...asset,
    spends: facts.spends.map((spend) => ({
      recipient: spend.recipient,
      amount: spend.amount,
      fee: spend.fee,
      ...eventAt(spend),
    })),
    source: { ...(commit && { commit: { sender: commit.sender, amount: commit.amount } }), ...eventAt(facts.source) },
  }
}

export function ghostlightOf(context: Context): Ghostlight {
  const { connection, scanner, site } = context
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
        const tokens = await listTokens(context, options, await scanner.pool({ ...options, chainOnly: true }))
        const facts = await scanner.checkDisclosure(disclosure)
        return disclosed(facts, tokens.at(facts.token))
      }),

    ...issuing(context),
    ...bridging(context),
    ...wrapping(context),

    passGate(request) {
      const [origin, issuer, name] = [String(request?.origin), String(request?.issuer), String(request?.name ?? '')]
      if (!URL.canParse(origin) || !site)
        throw new GhostError(
          'CONFIG_INVALID',
          'A gate needs your server’s own URL as `origin`, and the app’s as `site`.',
        )
      const passes = vaultConnection(connection, 'passes')
      const gate = createGate(passes, origin)
      const pass = passLabel({ issuer: parseAddress(issuer), name: parseName(name, 'name', MAX_TITLE_LENGTH) })
      return {
        invite(returnTo) {
          const challenge = gate.challenge()
          return { challenge, link: showLink(site, passes.network, { pass, challenge, returnTo }) }
        },
        check: (showing) => gate.check(String(showing), pass),
      }
    },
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
