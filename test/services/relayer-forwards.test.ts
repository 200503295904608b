// Spends that a forwarder sends on: which contracts the relayer will call, and what a user hears when one refuses.
import { createWalletClient, custom, encodeErrorResult, encodeFunctionData, parseAbi } from 'viem'
import { expect, test } from 'vitest'
import { reservedSalt, tokenInitCodeHash } from '../../src/protocol/salt.ts'
import { predictAddress, tokenCreationCode } from '../../src/sdk/actions/tokens.ts'
import { deployMirror, openRoute } from '../../src/sdk/contracts/bridge/issuer-route.ts'
import { checkRoute, listRoutes } from '../../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../../src/sdk/contracts/bridge/sides.ts'
import { createWrapper, findWrappable } from '../../src/sdk/contracts/wrappers.ts'
import { GhostERC20, GhostERC20Factory } from '../../src/sdk/generated/abis.ts'
import { instruct, PLAIN_TRANSFER } from '../../src/sdk/operations/forwarding.ts'
import { runOperation } from '../../src/sdk/operations/run.ts'
import { openRelayer } from '../../src/sdk/service/relayer.ts'
import { compiled } from '../support/compiled.ts'
import { planCommit, planSpend, planWrap, unwrapAll } from '../support/plans.ts'
import { eventually, proved } from '../support/relayer.ts'
import { createWorld, FAST, newAddress } from '../support/world.ts'

const { chain, connection, deployment, usdc, newUser, held } = await createWorld({}, { bridge: true })
const relayer = openRelayer(connection.network)
const user = await newUser()
const { session, wallet } = user
const M = 1_000_000n

const { abi, bytecode } = compiled('RefusingToken')
async function newWrapping() {
  const underlying = (await wallet.mined({ data: bytecode })).contractAddress
  await createWrapper(connection, wallet, underlying, FAST)
  return (await findWrappable(connection, underlying)).wrapping
}
const wrapping = await newWrapping()
const { token, underlying, wrapper } = wrapping
const callUnderlying = (functionName, ...args) =>
  wallet.mined({ to: underlying, data: encodeFunctionData({ abi, functionName, args }) })
await callUnderlying('mint', wallet.account.address, 100n * M)
for (let notes = 0; notes < 4; notes++) await user.run(planWrap(session, wrapping, 10n * M))

const UNWRAP = { ...PLAIN_TRANSFER, action: 'unwrap', via: wrapper }
const unwrapTo = (to, quote) => ({ kind: 'reveal', token, amount: M, to, forwarding: UNWRAP, quote })
const planUnwrap = (to, quote) => planSpend(session, unwrapTo(to, quote))
const forwardQuote = () => relayer.quote(token, 0n, undefined, true)
const provedUnwrap = async (to) => proved(session, unwrapTo(to, await forwardQuote()))
const revertData = (signature, ...args) => encodeErrorResult({ abi: parseAbi([`error ${signature}`]), args })

test('a forward may call only a known router or wrapper of the token that is spent', async () => {
  const submission = await provedUnwrap(newAddress())
  const { instruction } = submission.forward
  const [nullifier] = submission.publicInputs.slice(1)
  const { token: _, action, via, domain, ...order } = instruction
  const resigned = (forwarding, changes) =>
    instruct(session, nullifier, { ...UNWRAP, ...forwarding }, { token, ...order, ...changes })
  // It answers every question as the real wrapper does, but the factory did not make it.
  const copy = newAddress()
  await chain.setCode({ address: copy, bytecode: await chain.getCode({ address: wrapper }) })
  const acceptsAnything = newAddress()
  await chain.setCode({ address: acceptsAnything, bytecode: '0x60206000f3' })
  const { syntheticToken: usdcRouter } = Object.values(deployment.bridgeConfig.hyperlane.warpRoutes).find(
    ({ specterToken }) => specterToken === usdc,
  )

  for (const forwarding of [
    { via: acceptsAnything },
    { via: copy },
    { via: newAddress() },
    { via: (await newWrapping()).wrapper },
    { action: 'bridge', via: acceptsAnything, domain: 5447 },
    { action: 'bridge', via: usdcRouter, domain: 5447 },
    { action: 'bridge', via: PLAIN_TRANSFER.via, domain: 5447 },
    { action: 'transfer', via: acceptsAnything },
  ]) {
    const refusal = {
      message: expect.stringContaining('does not know this bridge route or wrapper'),
      cause: { details: { field: 'forward.instruction.via', reason: 'UNKNOWN_VIA' } },
    }
    await expect(relayer.submit({ ...submission, forward: await resigned(forwarding) })).rejects.toMatchObject(refusal)
    const alone = await resigned(forwarding, { relayer: submission.spend.relayer, fee: submission.spend.fee })
    await expect(relayer.submitForward(alone, 0n)).rejects.toMatchObject(refusal)
  }
  await expect(
    relayer.submit({ ...submission, forward: await resigned(PLAIN_TRANSFER, { token: acceptsAnything }) }),
  ).rejects.toMatchObject({ cause: { details: { field: 'forward.instruction.token' } } })
})

test('a route that an issuer opened is known, for its own token and domain only', async () => {
  const bridge = openBridge(connection)
  const [remote] = bridge.remotes
  const { address } = wallet.account
  const [details, salt] = [{ name: 'Own', symbol: 'gOWN', decimals: 6 }, reservedSalt(address, 1n)]
  const own = predictAddress(connection, salt, tokenInitCodeHash(await tokenCreationCode(connection), details))
  const call = (to, abi, functionName, ...args) =>
    wallet.mined({ to, data: encodeFunctionData({ abi, functionName, args }) })
  await call(
    deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
    GhostERC20Factory,
    'deployToken',
    ...Object.values(details),
    salt,
  )
  await call(own, GhostERC20, 'mint', address, 10n * M)
  await call(own, GhostERC20, 'enableGhost')
  await user.run(planCommit(session, own, 10n * M))
  const abroad = createWalletClient({ account: wallet.account, chain: remote.chain, transport: custom(remote.client) })
  await deployMirror(bridge, own, remote, abroad, FAST)
  await openRoute(bridge, own, remote, wallet, FAST)
  const route = (await listRoutes(bridge)).at(-1)
  const forwarding = {
    action: 'bridge',
    via: route.router,
    domain: route.domain,
    coin: (await checkRoute(bridge, route)).fees.out,
  }
  async function bridgeOut(token, changes) {
    const quote = await relayer.quote(token, forwarding.coin, undefined, true)
    const request = { kind: 'reveal', token, amount: M, to: newAddress(), quote, forwarding }
    // The planner refuses a wrong domain by itself, and here the relayer must.
    return relayer.submit(await proved(session, request, { forwarding: { ...forwarding, ...changes } }))
  }
  await expect(bridgeOut(token)).rejects.toThrow('does not know this bridge route')
  await expect(bridgeOut(own, { domain: 1 })).rejects.toThrow('does not know this bridge route')
  await bridgeOut(own)
  await eventually(() => held(route.router, own)).toBe(M)
})

test('the relayer passes on why a token refuses a recipient', async () => {
  const to = newAddress()
  const submission = await provedUnwrap(to)
  for (const [data, message] of [
    [
      revertData('Error(string)', 'Blacklistable: account is blacklisted'),
      /refused.*“Blacklistable: account is blacklisted”/,
    ],
    [
      revertData('Error(string)', 'out of gas, insufficient funds, user rejected'),
      /refused.*“out of gas, insufficient/,
    ],
    [revertData('Error(string)', `”\n\u001b[2J\u202eGo${'o'.repeat(5000)}`), /^[ -~]+“' \[2JGo{80,100}…”\.$/],
    [revertData('EnforcedPause()'), /is paused/],
    [revertData('ERC20InvalidReceiver(address)', to), /does not accept this recipient/],
    [revertData('NotOnTheList(address)', to), /refused.*error 0x[0-9a-f]{8}\b/],
    ['0x', /token or another contract refused.*no reason/],
  ]) {
    await callUnderlying('blockRecipient', to, data)
    await expect(relayer.submit(submission)).rejects.toMatchObject({
      retryable: false,
      message: expect.stringMatching(message),
    })
  }
})

test('a refused unwrap names the cause, through the relayer and from a wallet, and the money stays', async () => {
  const to = newAddress()
  const data = revertData('Error(string)', 'user rejected by compliance')
  const refusal = { message: expect.stringContaining('“user rejected by compliance”') }
  await callUnderlying('blockRecipient', to, data)
  const before = await user.balance(token)
  await expect(
    runOperation(session, await planUnwrap(to, await forwardQuote()), 'relayer', FAST),
  ).rejects.toMatchObject(refusal)
  await expect(user.run(planUnwrap(to))).rejects.toMatchObject({ ...refusal, code: 'TRANSACTION_REVERTED' })
  expect([await user.balance(token), await held(to, underlying)]).toEqual([before, 0n])

  const { address } = wallet.account
  await user.run(user.plan('reveal', M, address, token))
  await callUnderlying('blockRecipient', address, data)
  await expect(unwrapAll(user, wrapping)).rejects.toMatchObject({
    ...refusal,
    code: 'CONTRACT_REFUSED',
  })
})

test('a recipient that refuses the gas drop is named as the cause', async () => {
  const [to, sender] = [newAddress(), await newUser(5n * M)]
  await chain.setCode({ address: to, bytecode: '0x60006000fd' })
  const reveal = await planSpend(sender.session, {
    kind: 'reveal',
    token: usdc,
    amount: M,
    to,
    quote: await relayer.quote(usdc, 1n),
  })
  await expect(runOperation(sender.session, reveal, 'relayer', FAST)).rejects.toThrow(
    'does not accept the coin sent along',
  )
})
