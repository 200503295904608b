// The first release's route and mirror factories, which give every router 150,000 gas.
import { createWalletClient, http } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { expect, onTestFinished, test } from 'vitest'
import { createGhostlight, memoryStore } from '../../src/index.ts'
import { connect } from '../../src/sdk/chain/connection.ts'
import { checkRoute } from '../../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../../src/sdk/contracts/bridge/sides.ts'
import { tempFolder } from '../support/world.ts'
import { MONTHS_LATER, startReleasedDevnet, travelTo, unpack } from './release.ts'

const folder = tempFolder()

test('a released factory still opens a route, and says that it cannot set the gas', async () => {
  onTestFinished(travelTo(MONTHS_LATER).restore)
  const { url, deployment, stop } = await startReleasedDevnet(unpack('devnet', folder))
  onTestFinished(stop)
  const account = privateKeyToAccount(generatePrivateKey())
  await fetch(`${url}/faucet`, { method: 'POST', body: JSON.stringify({ address: account.address }) })
  const ghostlight = await createGhostlight({ deployment: url, storage: memoryStore() })
  const [wallet, remoteWallet] = [ghostlight.chain, (await ghostlight.bridgeRoutes())[0].chain].map((chain) =>
    createWalletClient({ account, chain, transport: http() }),
  )
  const { address } = await ghostlight.deployToken({ wallet, name: 'Club', symbol: 'CLUB', decimals: 0 })
  const request = { wallet, remoteWallet, token: address }
  for (const gas of [{ deliveryGas: 500_000n }, { returnGas: 500_000n }])
    await expect(ghostlight.openRoute({ ...request, ...gas })).rejects.toThrow('cannot set the gas for a delivery')
  const plan = await ghostlight.planRoute({ ...request, deliveryGas: 150_000n })
  expect(plan).toMatchObject({ deliveryGas: 150_000n, returnGas: 150_000n, steps: ['mirror', 'open'] })
  expect(plan.warnings).toEqual([expect.stringContaining('cannot set'), expect.stringContaining('Amsterdam')])
  const route = { ...(await plan.send()), token: address }
  // This is the doctor's check of a route.
  expect((await checkRoute(openBridge(await connect(deployment)), route)).decimals).toBe(0)
})
