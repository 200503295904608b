import { expect } from '@playwright/test'
import { zeroAddress } from 'viem'
import { approvalLink } from '../src/sdk/actions/links.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { encodeRule } from '../src/sdk/contracts/policies/rules.ts'
import { test } from './support/fixtures.ts'
import { fact, heading, inspect, newAddress } from './support/steps.ts'

const BROWSERS = {
  'es-ES': {
    title: 'Aprobar una revelación',
    facts: { Importe: /^1\.234\.567,5 gUSDC$/, 'Válida hasta': /^31 ene 2090/ },
    error: 'Esta solicitud de aprobación está dañada o incompleta. Copia el texto de nuevo.',
  },
  'zh-CN': {
    title: '批准公开转出',
    facts: { 金额: /^1,234,567\.5 gUSDC$/, 有效期至: /^2090年1月31日/ },
    error: '此批准请求已损坏或不完整。请重新复制。',
  },
}

test('a browser gets its language, its numbers and dates, and the SDK’s errors translated', async ({
  devnet,
  newBrowser,
}) => {
  const { deployment } = devnet
  const link = approvalLink(devnet.url, (await connect(deployment)).network, {
    ...encodeRule(deployment, { kind: 'witnesses', threshold: 1, witnesses: [newAddress()] }),
    ...{ token: deployment.tokenConfigs.gUSDC.address, amount: 1_234_567_500_000n, recipient: newAddress() },
    ...{ nullifier: 1n, outLeaves: [0n, 0n], memos: ['0x', '0x'], relayer: zeroAddress, fee: 0n, gasDrop: 0n },
    deadline: BigInt(Date.UTC(2090, 0, 31, 12) / 1000),
  })
  for (const [locale, { title, facts, error }] of Object.entries(BROWSERS)) {
    const page = await newBrowser({ locale, timezoneId: 'UTC' })
    await page.goto(link)
    await expect(heading(page, title)).toBeVisible()
    await expect(page.locator('html')).toHaveAttribute('lang', locale.slice(0, 2))
    for (const [name, value] of Object.entries(facts)) await expect(fact(page, name)).toHaveText(value)
    await inspect(page, `approve-${locale}`)
    await page.goto(link.slice(0, -40))
    await expect(page.getByRole('alert')).toHaveText(error)
  }

  const english = await newBrowser({ locale: 'en-US' })
  const loaded = []
  english.on('request', (request) => loaded.push(request.url()))
  await english.goto(link)
  await expect(heading(english, 'Approve a reveal')).toBeVisible()
  expect(loaded.filter((url) => /assets\/(es-|zh-|sdk-translator)/.test(url))).toEqual([])
})
