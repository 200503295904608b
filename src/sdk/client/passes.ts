import { GhostError } from '../../protocol/error.ts'
import type { NoteClass } from '../account/view.ts'
import { parseShowLink, presentationLink, showLink } from '../actions/links.ts'
import { createGate } from '../actions/pass-gate.ts'
import { heldPass, showPass } from '../actions/pass-presentation.ts'
import { vaultConnection } from '../chain/connection.ts'
import { passLabel, passOf, revokeClass } from '../contracts/passes.ts'
import { parseAddress } from '../core/address.ts'
import { LINK } from '../operations/notes.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import { anonymityWarnings, checkedTitle, classOf, planIssue } from './application-notes.ts'
import {
  type Context,
  checkedWallet,
  openVault,
  runCancellable,
  type SendInTurn,
  vaultServices,
  withWallet,
} from './context.ts'
import type { AccountPasses, CallOptions, Ghostlight, IssuedPasses, Passes, PassGate } from './types.ts'

const describe = ({ label, notes, isRevoked }: NoteClass): IssuedPasses => ({
  ...passOf(label),
  granted: notes,
  revoked: isRevoked,
})

export function accountPasses(context: Context, owner: Session, sendInTurn: SendInTurn): AccountPasses {
  const planGrant: AccountPasses['planGrant'] = (asked, options) =>
    runCancellable(context, options, async () => {
      const label = passLabel({ issuer: checkedWallet(asked.wallet).account.address, name: checkedTitle(asked.name) })
      if (asked.holders?.includes?.(LINK))
        throw new GhostError('INVALID_INPUT', 'A pass goes to a private address, and cannot be put behind a link.')
      const session = openVault(context, owner, 'passes')
      const plan = await planIssue(context, session, { ...asked, label }, options)
      if (plan.steps > 0 && classOf(await session.scanner.pool(options), label)?.isRevoked)
        throw new GhostError('ACCESS_DENIED', 'This wallet has revoked the passes of this name. Choose a new name.')
      return plan
    })

  const planPresent: AccountPasses['planPresent'] = (asked, options) =>
    runCancellable(context, options, async () => {
      signerOf(owner)
      const session = openVault(context, owner, 'passes')
      const { network } = session.connection
      const request = parseShowLink(String(asked.link), network)
      const { noteClass } = heldPass(await syncAccount(session, options), request.pass)
      return {
        site: new URL(request.returnTo).origin,
        pass: describe(noteClass),
        warnings: anonymityWarnings(network.deployment, request.pass, noteClass.notes),
        present: (runOptions) =>
          runCancellable(context, runOptions, async () => {
            const presentation = await showPass(session, request, runOptions)
            return { presentation, url: presentationLink(request, presentation) }
          }),
      }
    })

  return {
    planGrant,
    grant: (request, options) => sendInTurn(() => planGrant(request, options), options),
    list: (options) =>
      runCancellable(context, options, async () => {
        const { notes, classes } = await syncAccount(openVault(context, owner, 'passes'), options)
        return classes.filter(({ tag }) => notes.some((note) => note.tag === tag)).map(describe)
      }),
    planPresent,
    present: async (request, options) => (await planPresent(request, options)).present(options),
  }
}

export function passes(context: Context): Passes {
  const readPool = (options?: CallOptions) => vaultServices(context, 'passes').scanner.pool(options)

  const planRevoke: Passes['planRevoke'] = (asked, options) =>
    runCancellable(context, options, async () => {
      const label = passLabel({ issuer: checkedWallet(asked.wallet).account.address, name: checkedTitle(asked.name) })
      const granted = classOf(await readPool(options), label)
      // Revoking a mistyped name would leave the passes that were meant valid.
      if (!granted)
        throw new GhostError('INVALID_INPUT', 'This wallet has granted no pass of this name. Letter case counts.')
      return {
        ...describe(granted),
        send: (runOptions) =>
          withWallet(context, asked, runOptions, (wallet, reporting) =>
            revokeClass(context.connection, wallet, label, reporting),
          ),
      }
    })

  return {
    issuedBy: (typed, options) =>
      runCancellable(context, options, async () => {
        const issuer = parseAddress(String(typed ?? ''))
        return (await readPool(options)).classes.filter(({ label }) => label.authority === issuer).map(describe)
      }),
    planRevoke,
    revoke: async (request, options) => (await planRevoke(request, options)).send(options),
  }
}

export function passGate({ connection, site }: Context, request: Parameters<Ghostlight['passGate']>[0]): PassGate {
  const origin = String(request?.origin)
  if (!URL.canParse(origin) || !site)
    throw new GhostError('CONFIG_INVALID', 'A gate needs your server’s own URL as `origin`, and the app’s as `site`.')
  const vault = vaultConnection(connection, 'passes')
  const gate = createGate(vault, origin)
  const pass = passLabel({ issuer: parseAddress(String(request.issuer)), name: checkedTitle(request.name) })
  return {
    invite(returnTo) {
      const challenge = gate.challenge()
      return { challenge, link: showLink(site, vault.network, { pass, challenge, returnTo }) }
    },
    check: (showing) => gate.check(String(showing), pass),
  }
}
