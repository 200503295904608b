import { Command, InvalidArgumentError, Option } from 'commander'

const option = (flags: string, description: string) => new Option(flags, description)

/** Collects an option that may be given several times. */
export const repeated = (value: string, earlier: string[] = []) => [...earlier, value]

/** The options that several commands share. */
const SHARED = {
  deployment: () => [
    option('--deployment <url or file>', 'a site, or its deployment.json').env('GHOSTLIGHT_DEPLOYMENT'),
  ],
  account: () => [
    option(
      '--account <name or file>',
      'a stored account, or a backup from the app; else GHOSTLIGHT_PHRASE, or the account “default”',
    ),
  ],
  wallet: () => [option('--keystore <file>', 'the wallet’s encrypted key; else GHOSTLIGHT_PRIVATE_KEY, or a prompt')],
  sending: () => [
    option('--relayer <url>', 'another relayer than the deployment’s').conflicts('fromWallet'),
    option('--max-fee <amount>', 'the most that the relayer may take; by default 5% of what arrives'),
    option('--from-wallet', 'send it from your wallet, which is then public as its sender'),
  ],
  gasDrop: () => [option('--gas-drop <amount>', 'coin for the recipient, paid for through the relayer’s fee')],
  holders: () => [
    option('--to <address>', 'a holder’s ghost1… address; may be repeated').argParser<string[]>(repeated),
    option('--self', 'one for this account'),
  ],
  key: () => [
    option('--key <key>', 'your own name for this transfer; repeating it, from any device, sends only what is missing'),
  ],
  site: () => [option('--site <url>', 'the app’s URL, for links; by default where the deployment is')],
  review: () => [
    option('-y, --yes', 'go ahead without asking'),
    option('--dry-run', 'show the review, and send nothing'),
  ],
}

/** What those options give. */
export interface Flags {
  json?: boolean
  deployment?: string
  account?: string
  keystore?: string
  relayer?: string
  maxFee?: string
  fromWallet?: boolean
  gasDrop?: string
  key?: string
  site?: string
  yes?: boolean
  dryRun?: boolean
}

export const COMMITTING = ['deployment', 'account', 'wallet', 'key', 'review'] as const
export const SPENDING = ['deployment', 'account', 'sending', 'wallet', 'key', 'review'] as const

export const group = (name: string, description: string, example: string) =>
  new Command(name).description(description).addHelpText('after', `\nExample:\n  ghostlight ${example}`)

export function command(name: string, description: string, example: string, ...shared: (keyof typeof SHARED)[]) {
  const made = group(name, description, example).option('--json', 'print JSON, with amounts in base units')
  for (const one of shared.flatMap((key) => SHARED[key]())) made.addOption(one)
  return made
}

export const wholeUpTo = (most: number) => (text: string) => {
  if (!/^\d{1,9}$/.test(text.trim()) || Number(text) > most)
    throw new InvalidArgumentError(`It is a whole number up to ${most}.`)
  return Number(text)
}
