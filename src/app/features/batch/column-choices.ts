// Turns what the user picks into the SDK's `columns`. Only what they chose is passed, so every other check stays on.
import type { SavedList } from '../../../sdk/client/internal/saved-batch.ts'

export type Role = 'address' | 'amount' | 'token'
type Choices = SavedList['columns']

const ROLES: Role[] = ['address', 'amount', 'token']

function without(choices: Choices, columns: number[]): Choices {
  const roles = ROLES.filter((role) => choices[role] && !columns.includes(choices[role]))
  return {
    ...Object.fromEntries(roles.map((role) => [role, choices[role]])),
    ignore: choices.ignore?.filter((column) => !columns.includes(column)),
  }
}

/** A column has one role at most, so it gives up the one that it had. */
export const withRole = (choices: Choices, role: Role, column: number): Choices => ({
  ...without(choices, [column]),
  [role]: column,
})

export function withIgnored(choices: Choices, columns: number[]): Choices {
  const rest = without(choices, columns)
  return { ...rest, ignore: [...(rest.ignore ?? []), ...columns] }
}
