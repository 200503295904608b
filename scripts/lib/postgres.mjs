import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { pathFolders } from './programs.mjs'

const DEBIAN = '/usr/lib/postgresql'

/** The folder with PostgreSQL's server programs: `POSTGRES_BIN`, Debian's, or one on the PATH. */
export function findPostgres() {
  const debian = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []
  const folders = [...debian, ...pathFolders()]
  return process.env.POSTGRES_BIN || folders.find((folder) => existsSync(join(folder, 'initdb')))
}
