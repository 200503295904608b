import type { Address } from 'viem'
import * as z from 'zod/mini'
import { addressSchema, currencySchema, httpUrlSchema } from '../core/schemas.ts'

const domainKey = z.string().check(z.regex(/^\d{1,10}$/))
const domainId = z.int().check(z.gte(0), z.lt(2 ** 32))

const mailboxFields = {
  mailbox: addressSchema,
  /** With this and `checkpointUrl`, the app can show that the validator has signed a message. */
  merkleTreeHook: z.optional(addressSchema),
  checkpointUrl: z.optional(httpUrlSchema),
}

export const bridgeConfigSchema = z.object({
  hyperlane: z.object({
    specterDomainId: domainId,
    ...mailboxFields,
    routeFactory: z.optional(addressSchema),
    /** After this long a message counts as late. */
    expectedSeconds: z._default(z.int().check(z.positive()), 1200),
    warpRoutes: z.record(
      z.string(),
      z.object({
        specterToken: addressSchema,
        syntheticToken: addressSchema,
        remotes: z.record(domainKey, z.object({ router: addressSchema, token: addressSchema })),
      }),
    ),
    remoteDomains: z.record(
      domainKey,
      z.object({
        chainId: z.int().check(z.positive()),
        name: z.string(),
        rpcUrl: httpUrlSchema,
        nativeCurrency: z._default(currencySchema, { name: 'Ether', symbol: 'ETH', decimals: 18 }),
        ...mailboxFields,
        mirrorFactory: z.optional(addressSchema),
      }),
    ),
  }),
})

export type BridgeConfig = z.infer<typeof bridgeConfigSchema>

/** Every contract that the settings name, on any chain. Nothing may be paid to one. */
export function bridgeContracts(config: BridgeConfig | undefined): Address[] {
  if (!config) return []
  const { warpRoutes, remoteDomains, mailbox, merkleTreeHook, routeFactory } = config.hyperlane
  return [
    mailbox,
    merkleTreeHook,
    routeFactory,
    ...Object.values(remoteDomains).flatMap((remote) => [remote.mailbox, remote.merkleTreeHook, remote.mirrorFactory]),
    ...Object.values(warpRoutes).flatMap(({ specterToken, syntheticToken, remotes }) => [
      specterToken,
      syntheticToken,
      ...Object.values(remotes).flatMap(({ router, token }) => [router, token]),
    ]),
  ].flatMap((address) => address ?? [])
}
