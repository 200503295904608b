import { PASSWORD } from '../support/steps.ts'

export const button = (name) => `//button[normalize-space()="${name}"]`
export const link = (name) => `//a[normalize-space()="${name}"]`
export const field = (name) => `//*[@id=//label[normalize-space()="${name}"]/@for]`
export const choice = (name) => `//label[normalize-space()="${name}"]/input`
export const privateBalance = (symbol, amount) =>
  `//tr[th[contains(.,"${symbol}")]]/td[last()][normalize-space()="${amount}"]`

export const go = (tab, route) => tab.evaluate((hash) => location.assign(hash), `#${route}`)

export async function submitPassword(tab, action) {
  await tab.type(field('New password'), PASSWORD)
  await tab.click(button(action))
}

export async function createAccount(tab) {
  await submitPassword(tab, 'Create account')
  const words = await tab.find('//*[@aria-label="Your twelve words"]/li')
  await tab.click(button('I have written them down'))
  for (const label of await tab.find('//label[starts-with(.,"Word ")]'))
    await tab.type(field(label), words[Number(label.slice(5)) - 1])
  await tab.click(button('Confirm'))
}

export async function restoreAccount(tab, phrase) {
  await tab.click(link('Restore from words'))
  await tab.type(field('Twelve words'), phrase)
  await submitPassword(tab, 'Restore account')
}

/** Fills in a wizard, and confirms its review. */
export async function startTransfer(tab, kind, symbol, amount, recipient) {
  await go(tab, `/${kind.toLowerCase()}`)
  await tab.find(`//h1[contains(.,"${recipient ? 'Send' : kind}")]`)
  await tab.click(field('Token'))
  await tab.click(`//*[@role="option"][contains(.,"${symbol}")]`)
  await tab.type(field('Amount'), amount)
  if (recipient) await tab.type(field('Recipient'), recipient)
  await tab.click(button('Review'))
  await tab.click(button(`Confirm ${kind.toLowerCase()}`))
}

export async function transfer(tab, kind, ...request) {
  await startTransfer(tab, kind, ...request)
  await tab.find(`//*[self::h1 or self::h2][.="${kind} complete"]`)
}
