import { Link } from '@tanstack/react-router'
import {
  ArrowLeftRight,
  BadgeCheck,
  Coins,
  FileCheck,
  Image,
  ListChecks,
  Merge,
  Package,
  PackageOpen,
  Ticket,
} from 'lucide-react'
import { bridgeConfig, contractAddresses, relayerConfig } from '../../../../config.ts'
import { Page } from '../../ui/layout.tsx'

/** The route, its icon, its name, what it is for, and what it needs of the deployment. */
const PLACES = [
  ['/bridge', ArrowLeftRight, 'Bridge', 'Bring tokens in from another chain, or take them out.', bridgeConfig],
  [
    '/wrap',
    Package,
    'Wrap and commit',
    'Make any ERC-20 on this chain private.',
    contractAddresses.WRAPPER_FACTORY_ADDRESS,
  ],
  [
    '/unwrap',
    PackageOpen,
    'Reveal and unwrap',
    'Turn a wrapped token back into the original.',
    contractAddresses.WRAPPER_FACTORY_ADDRESS,
  ],
  [
    '/merge',
    Merge,
    'Merge notes',
    'Join many small payments, so that later transfers are quick.',
    contractAddresses.SPEND_MANY_VERIFIER_ADDRESS,
  ],
  ['/deploy', Coins, 'Deploy a token', 'A private token of your own, at an address that you choose.', true],
  [
    '/escrow',
    Image,
    'Item escrow',
    'Commit an NFT, and let whoever holds the note reveal it.',
    contractAddresses.ITEM_ESCROW_ADDRESS,
  ],
  [
    '/tickets',
    Ticket,
    'Tickets',
    'Issue tickets, or use one without showing which.',
    contractAddresses.ACCESS_TICKETS_ADDRESS,
  ],
  [
    '/passes',
    BadgeCheck,
    'Passes',
    'Membership that you can show again and again, unlinked.',
    contractAddresses.PERSISTENT_KEY_VAULT_ADDRESS,
  ],
  ['/verify', FileCheck, 'Check a disclosure', 'See whether a proof of payment or origin is true.', true],
  [
    '/admin',
    ListChecks,
    'Token registry',
    'For this site’s operator: edit the list of tokens.',
    relayerConfig?.registryUrl,
  ],
] as const

export const MorePage = () => (
  <Page wide title="More">
    <ul className="places">
      {PLACES.map(
        ([to, Icon, name, purpose, isThere]) =>
          isThere && (
            <li key={to}>
              <Link to={to} className="card">
                <Icon size={22} aria-hidden />
                <span>
                  <strong>{name}</strong> <span className="hint">{purpose}</span>
                </span>
              </Link>
            </li>
          ),
      )}
    </ul>
  </Page>
)
