import type { Connection } from '../../sdk/chain/connection.ts'
import type { Log } from '../log.ts'
import type { Database } from './database.ts'
import type { RelayerSettings } from './settings.ts'
import type { SpendGas } from './spend-gas.ts'

/** What all parts of a relayer share. */
export interface RelayerContext {
  settings: RelayerSettings
  connection: Connection
  database: Database
  /** Names the chain, vault and account. Replicas with the same one share their jobs and quotes. */
  queue: string
  spendGas: SpendGas
  log: Log
}
