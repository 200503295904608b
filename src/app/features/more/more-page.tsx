import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import {
  ArrowDownToLine,
  ArrowLeftRight,
  BadgeCheck,
  BookUser,
  Coins,
  FileCheck,
  Gift,
  Image,
  ListChecks,
  type LucideIcon,
  Merge,
  Package,
  PackageOpen,
  Settings,
  Ticket,
  Users,
} from 'lucide-react'
import { bridgeConfig, contractAddresses as contracts, relayerConfig } from '../../../../config.ts'
import { Page } from '../../ui/layout.tsx'

/** `needs` is what the deployment must have. */
type Place = [route: string, icon: LucideIcon, name: string, purpose: string, needs: unknown]

/** By what people want to do. A new feature joins a group, or starts one. */
const GROUPS: [title: string, places: Place[]][] = [
  [
    t`Pay people`,
    [
      ['/gift', Gift, t`Gift link`, t`Send money to someone who has no account yet.`, true],
      ['/batch', Users, t`Pay a list`, t`Payroll and payouts, from a spreadsheet.`, true],
      ['/contacts', BookUser, t`Contacts`, t`Names for the addresses that you pay.`, true],
    ],
  ],
  [
    t`Move money in and out`,
    [
      ['/commit', ArrowDownToLine, t`Commit`, t`From your wallet, with a time lock or an heir if you like.`, true],
      ['/bridge', ArrowLeftRight, t`Bridge`, t`Bring tokens in from another chain, or take them out.`, bridgeConfig],
      [
        '/wrap',
        Package,
        t`Wrap and commit`,
        t`Make any ERC-20 on this chain private.`,
        contracts.WRAPPER_FACTORY_ADDRESS,
      ],
      [
        '/unwrap',
        PackageOpen,
        t`Reveal and unwrap`,
        t`Turn a wrapped token back into the original.`,
        contracts.WRAPPER_FACTORY_ADDRESS,
      ],
    ],
  ],
  [
    t`Issue and hold`,
    [
      ['/deploy', Coins, t`Deploy a token`, t`A private token of your own, at an address that you choose.`, true],
      [
        '/tickets',
        Ticket,
        t`Tickets`,
        t`Issue tickets, or use one without showing which.`,
        contracts.ACCESS_TICKETS_ADDRESS,
      ],
      [
        '/passes',
        BadgeCheck,
        t`Passes`,
        t`Membership that you can show again and again, unlinked.`,
        contracts.PERSISTENT_KEY_VAULT_ADDRESS,
      ],
      [
        '/escrow',
        Image,
        t`Item escrow`,
        t`Commit an NFT, and let whoever holds the note reveal it.`,
        contracts.ITEM_ESCROW_ADDRESS,
      ],
    ],
  ],
  [
    t`Check and manage`,
    [
      ['/verify', FileCheck, t`Check a disclosure`, t`See whether a proof of payment or origin is true.`, true],
      [
        '/merge',
        Merge,
        t`Merge notes`,
        t`Join many small payments, so that later transfers are quick.`,
        contracts.SPEND_MANY_VERIFIER_ADDRESS,
      ],
      ['/account', Settings, t`Settings`, t`Language, backups, password and passkey.`, true],
      [
        '/admin',
        ListChecks,
        t`Token registry`,
        t`For this site’s operator: edit the list of tokens.`,
        relayerConfig?.registryUrl,
      ],
    ],
  ],
]

const PlaceLink = ({ place: [to, Icon, name, purpose] }: { place: Place }) => (
  <Link to={to} className="card">
    <span className="badge">
      <Icon size={20} aria-hidden />
    </span>
    <span>
      <strong>{name}</strong> <span className="hint">{purpose}</span>
    </span>
  </Link>
)

export const MorePage = () => (
  <Page wide title={t`More`}>
    {GROUPS.map(([title, places]) => (
      <section key={title} className="stack tight">
        <h2>{title}</h2>
        <ul className="places">
          {places
            .filter(([, , , , needs]) => needs)
            .map((place) => (
              <li key={place[0]}>
                <PlaceLink place={place} />
              </li>
            ))}
        </ul>
      </section>
    ))}
  </Page>
)
