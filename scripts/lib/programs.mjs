import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

export const pathFolders = () => (process.env.PATH ?? '').split(delimiter)

/** The first of these programs that is on the PATH. */
export const findProgram = (...names) =>
  names.flatMap((name) => pathFolders().map((folder) => join(folder, name))).find(existsSync)
