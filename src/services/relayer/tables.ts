// After a change here, `npx drizzle-kit generate` writes the next migration.
import {
  bigint,
  boolean,
  index,
  integer,
  numeric,
  pgTable,
  primaryKey,
  text,
  timestamp,
  unique,
} from 'drizzle-orm/pg-core'
import type { Address, Hex } from 'viem'

const uint256 = () => numeric({ precision: 78, scale: 0, mode: 'bigint' })
const count = () => bigint({ mode: 'number' })
const moment = () => timestamp({ withTimezone: true })

/** One transaction's worth of work. It keeps its nonce for good, and that nonce is always used, if only by a filler. */
export const jobs = pgTable(
  'jobs',
  {
    id: count().primaryKey().generatedAlwaysAsIdentity(),
    /** The chain, vault and relayer account. */
    queue: text().notNull(),
    nonce: count().notNull(),
    /** Empty for a job that only fills a nonce. */
    nullifier: text().notNull(),
    /** Those of a spend's other notes. A column of their own, so that a replica of the first release can still add jobs. */
    furtherNullifiers: text().array().notNull().default([]),
    /** A hash of what the spend does, whatever its proof and deadline. */
    effect: text().notNull(),
    target: text().$type<Address>().notNull(),
    data: text().$type<Hex>().notNull(),
    value: uint256().notNull(),
    gas: uint256().notNull(),
    deadline: count().notNull(),
    /** The most that its newest attempt can cost. */
    reserved: uint256().notNull(),
    status: text({ enum: ['pending', 'confirmed', 'failed'] }).notNull(),
    reason: text(),
    /** What the submitter was told. */
    firstHash: text().$type<Hex>().notNull(),
    /** The mined attempt, or else the newest. */
    hash: text().$type<Hex>().notNull(),
    /** The block in which its nonce was used. */
    block: count(),
    blockHash: text().$type<Hex>(),
    createdAt: moment().notNull(),
    /** Since when the node has refused it without a break. */
    refusedSince: moment(),
    /** The contracts that it calls and the deployment does not vouch for. */
    foreignCode: text(),
    /** The gas that its fee pays for. */
    coveredGas: uint256(),
    /** The gas that it used and no fee paid for, and when the relayer saw that. */
    lostGas: uint256(),
    lostAt: moment(),
  },
  (table) => [
    unique().on(table.queue, table.nonce),
    index().on(table.queue, table.nullifier),
    index().using('gin', table.furtherNullifiers),
    index().on(table.queue, table.block),
    index().on(table.queue, table.foreignCode),
  ],
)

/** A signed transaction, stored before it is sent. */
export const attempts = pgTable(
  'attempts',
  {
    job: count()
      .notNull()
      .references(() => jobs.id, { onDelete: 'cascade' }),
    number: count().notNull(),
    hash: text().$type<Hex>().notNull(),
    raw: text().$type<Hex>().notNull(),
    /** A filler is a payment of zero to ourselves, which uses up the nonce. */
    filler: boolean().notNull(),
    maxFee: uint256().notNull(),
    /** Absent on chains without EIP-1559. */
    tip: uint256(),
    createdAt: moment().notNull(),
  },
  (table) => [primaryKey({ columns: [table.job, table.number] }), index().on(table.hash)],
)

/** Prices that were quoted, and are honoured until they expire. Nothing says who asked. */
export const quotes = pgTable(
  'quotes',
  {
    queue: text().notNull(),
    token: text().notNull(),
    /** What the gas was priced at, in the coin. */
    gasCost: uint256().notNull(),
    rate: uint256().notNull(),
    expiresAt: count().notNull(),
  },
  (table) => [primaryKey({ columns: [table.queue, table.token, table.gasCost, table.rate] })],
)

/**
 * This minute's requests by client, which replicas count together. Its migration makes it unlogged, which keeps it out
 * of the write-ahead log and its archives.
 */
export const requestCounts = pgTable('request_counts', {
  /** One of a fixed number, which bounds the table. */
  slot: integer().primaryKey(),
  /** A keyed hash of the client, the limit and the minute. */
  tag: text().notNull(),
  requests: count().notNull(),
  /** The end of that minute, in Unix milliseconds. */
  endsAt: count().notNull(),
})
