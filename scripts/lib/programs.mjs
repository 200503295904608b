import { existsSync } from 'node:fs'
import { delimiter, join, resolve } from 'node:path'

export const pathFolders = () => (process.env.PATH ?? '').split(delimiter)

/** Where the test scripts unpack the Debian packages that they do not install. */
export const UNPACKED = resolve('.cache/debian')

/** Debian keeps servers in sbin, which is on root's PATH only. */
const OTHER_FOLDERS = ['/usr/sbin', join(UNPACKED, 'usr/bin'), join(UNPACKED, 'usr/sbin')]

/** The first of these programs that is on the PATH, or where Debian's package has it. */
export const findProgram = (...names) =>
  names.flatMap((name) => [...pathFolders(), ...OTHER_FOLDERS].map((folder) => join(folder, name))).find(existsSync)
