import { test } from './browsers.ts'
import { serveApp } from './site.ts'
import { button, choice, createAccount, field, go, startTransfer, submitPassword, transfer } from './steps.ts'

/**
 * Runs in the page or in a worker. Adds an X25519 key, which WebKit cannot deserialise, to each of Comlink's messages
 * that `sender` posts and that holds `marker`, so that the receiver gets a real `messageerror`.
 */
function spoilMessages(sender, marker) {
  const post = sender.postMessage
  const key = crypto.subtle.generateKey('X25519', false, ['deriveBits'])
  sender.postMessage = function (message, transfer) {
    const text = JSON.stringify(message, (_, value) =>
      typeof value === 'bigint' || ArrayBuffer.isView(value) ? 0 : value,
    )
    if (!message?.id || !text.includes(marker)) return post.call(this, message, transfer)
    key.then((spoiler) => post.call(this, { ...message, spoiler }, transfer))
  }
}

const spoil = (sender, marker = '') => `(${spoilMessages})(${sender}, '${marker}')`

async function mine(tab) {
  await go(tab, '/deploy')
  await tab.type(field('Name'), 'Test')
  await tab.type(field('Symbol'), 'gT')
  await tab.click(button('Choose an address'))
  await tab.click(button('Use the practice wallet (devnet only)'))
  await tab.click(choice('Mine a pattern'))
  await tab.type(field('Prefix'), 'be42')
  await tab.click(button('Start mining'))
}

async function prove(tab) {
  await go(tab, '/commit')
  await createAccount(tab)
  await tab.click(button('Use the practice wallet (devnet only)'))
  await transfer(tab, 'Commit', 'gUSDC', '5')
  await startTransfer(tab, 'Reveal', 'gUSDC', '2', `0x${'12'.repeat(20)}`)
}

const encrypt = (tab) => submitPassword(tab, 'Create account')

// The scanner and the prover answer through a MessagePort, and the others through the worker itself.
for (const [name, direction, scripts, start] of [
  ['password check', 'to', { page: spoil('Worker.prototype', 'correct horse') }, encrypt],
  ['password check', 'from', { keystore: spoil('self') }, encrypt],
  ['balance scanner', 'to', { page: spoil('MessagePort.prototype', 'account') }, createAccount],
  ['balance scanner', 'from', { scanner: spoil('MessagePort.prototype', 'notes') }, createAccount],
  ['miner', 'to', { page: spoil('Worker.prototype', 'initCodeHash') }, mine],
  ['prover', 'to', { page: spoil('Worker.prototype', 'provingKey') }, prove],
]) {
  test(`an unreadable message ${direction} the ${name} gives an error instead of a hang`, async ({ devnet, tab }) => {
    const site = await serveApp(devnet.deployment, { scripts })
    await tab.goto(`${site.url}/#/setup`)
    await start(tab)
    await tab.find(`//*[@role="alert"][contains(.,"could not pass a message to or from the ${name}")]`)
    site.close()
  })
}
