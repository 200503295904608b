import { expect } from '@playwright/test'
import { HELD, startSyntheticPool } from '../../bench/synthetic-pool.ts'
import { deriveKeys } from '../../src/protocol/keys.ts'
import { encodePhrase } from '../../src/protocol/phrase.ts'
import { createTestWallet, emitWalletEvent, installProvider } from '../support/injected-wallet.ts'
import { balanceOf, newAddress, PASSWORD } from '../support/steps.ts'
import { BROWSERS, test } from './browsers.ts'
import { serveApp } from './site.ts'
import { button, choice, createAccount, field, go, link, privateBalance, restoreAccount, transfer } from './steps.ts'

const WALLET_SCRIPT = `
  window.askWallet = (call) => fetch('/test/wallet', { method: 'POST', body: JSON.stringify(call) }).then((reply) => reply.json());
  (${installProvider})()`

/** Runs in a worker. The scanner silently redoes what a helper fails at, so the balance alone would hide a failure. */
function reportReplies() {
  const post = self.postMessage
  self.postMessage = (reply) => {
    const request = new XMLHttpRequest()
    request.open('POST', '/test/reply', false)
    request.send(JSON.stringify(reply))
    post(reply)
  }
}

for (const [profile, { viewport, userAgent }] of Object.entries(BROWSERS)) {
  test.describe(profile, () => {
    test.use({ profile })

    test('create an account, deploy a token at a mined address, commit and reveal', async ({ devnet, tab }) => {
      const wallet = await createTestWallet(devnet, (...event) => tab.evaluate(emitWalletEvent, event))
      const site = await serveApp(devnet.deployment, {
        scripts: { page: WALLET_SCRIPT },
        routes: { wallet: wallet.ask },
      })
      async function inspect(screen) {
        await tab.keepScreenshot(screen)
        expect(await tab.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(viewport.width)
      }
      await tab.goto(site.url)
      if (userAgent) expect(await tab.evaluate(() => navigator.userAgent)).toBe(userAgent)
      await inspect('welcome')
      await tab.click(link('Get started'))
      await createAccount(tab)
      await tab.find('//h1[.="Home"]')

      await go(tab, '/deploy')
      await tab.type(field('Name'), 'Test Dollar')
      await tab.type(field('Symbol'), 'gTUSD')
      await tab.type(field('First supply'), '1000')
      await tab.click(button('Choose an address'))
      await tab.click(button('Connect a wallet'))
      await tab.find('//button[contains(.,"Test Wallet")]')
      await inspect('wallets')
      await tab.click('//button[contains(.,"Test Wallet")]')
      await tab.click(choice('Mine a pattern'))
      await tab.type(field('Prefix'), 'be42')
      await tab.click(button('Start mining'))
      const [token] = await tab.find(
        '//dt[.="Predicted address"]/../dd/code[starts-with(translate(.,"BE","be"),"0xbe42")]',
      )
      await inspect('mined')
      for (const name of ['Review', 'Deploy token']) await tab.click(button(name))
      await tab.find('//a[normalize-space()="Open its page"]')

      await transfer(tab, 'Commit', 'gTUSD', '100')
      const recipient = newAddress()
      await transfer(tab, 'Reveal', 'gTUSD', '40', recipient)
      await inspect('revealed')
      expect(await balanceOf(devnet, token, recipient)).toBe(40n * 10n ** 18n)
      await go(tab, '/')
      await tab.find(privateBalance('gTUSD', '60'))
      await tab.find('//tr[th[contains(.,"gTUSD")]]/td[.="900"]')
      await inspect('home')
      expect(await tab.evaluate(() => window.faults)).toEqual([])

      // A query makes the browser load the page again, which locks the account.
      await tab.goto(`${site.url}/?again`)
      await tab.type(field('Password'), PASSWORD)
      await tab.click(button('Unlock'))
      await tab.find(privateBalance('gTUSD', '60'))
      site.close()
    })

    test('helper workers find an account’s notes among 1,200', async ({ devnet, tab }) => {
      const entropy = new Uint8Array(16).fill(7)
      const chainOnly = { ...devnet.deployment, relayerConfig: undefined }
      const pool = await startSyntheticPool(chainOnly, 1200, await deriveKeys(entropy))
      const replies = []
      const site = await serveApp(pool.deployment, {
        scripts: { 'trial-decrypt': `(${reportReplies})()` },
        routes: { reply: (reply) => replies.push(reply) },
      })
      await tab.goto(site.url)
      await restoreAccount(tab, encodePhrase(entropy))
      await tab.find(privateBalance('gUSDC', HELD.notes))
      expect(replies.flatMap(({ value }) => value)).toHaveLength(HELD.notes)
      expect(await tab.evaluate(() => window.faults)).toEqual([])
      site.close()
      pool.close()
    })
  })
}
