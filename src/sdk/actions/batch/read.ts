// Reads a payment list against the account's tokens and the chain's contracts.
import type { AccountView } from '../../account/view.ts'
import { parseRecipient } from '../../config/recipient.ts'
import { checkRecipient, parsePayee } from '../../operations/recipients.ts'
import type { Session } from '../../operations/session.ts'
import type { SyncOptions } from '../../sync/engine.ts'
import { type KnownToken, listTokens, type TokenList } from '../token-list.ts'
import type { ColumnChoices } from './columns.ts'
import { faultOf, Unclear } from './faults.ts'
import { type Notation, type RowReader, readRows } from './rows.ts'

export interface ListRequest extends Notation {
  file: Uint8Array
  /** For rows that name none. */
  token?: string
  columns?: ColumnChoices
}

function rowReader(session: Session, tokens: TokenList, held: KnownToken[], usualName?: string): RowReader<KnownToken> {
  const usual = usualName === undefined ? undefined : tokens.find(usualName)
  // Anyone can deploy a token called “Rent”, so an unlisted symbol counts only if the account has held that token.
  const symbols = [...tokens.all.filter(({ listed }) => listed), ...held].map(({ symbol }) => symbol)
  const names = new Set([...symbols, ...tokens.all.map(({ address }) => address)].map((name) => name.toLowerCase()))
  return {
    chainId: session.connection.chain.id,
    isToken: (name) => name !== '' && names.has(name.toLowerCase()),
    token(name) {
      if (name !== '') return tokens.find(name)
      if (usual) return usual
      throw new Unclear('It names no token. Give one in a “token” column, or with --token.', { about: 'defaultToken' })
    },
    destination: (kind, to, { address }) =>
      kind === 'pay' ? parsePayee(session, to) : parseRecipient(to, session.connection.network.deployment, address),
  }
}

/** The list's rows and all that is wrong with it. Throws only if it is no table at all. */
export async function readList(session: Session, view: AccountView, request: ListRequest, options: SyncOptions) {
  const tokens = await listTokens(session, options, view)
  const held = tokens.all.filter(({ address }) => view.notes.some(({ token }) => token === address))
  const reader = rowReader(session, tokens, held, request.token)
  const list = readRows(request.file, reader, request.columns, request)
  for (const { line, to, token } of list.rows.filter(({ kind }) => kind === 'reveal'))
    await checkRecipient(session, to, token.address, view).catch((error) => list.faults.push(faultOf(line, error)))
  return { ...list, reader, held }
}
