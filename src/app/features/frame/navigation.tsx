import { t } from '@lingui/core/macro'
import { Link, useLocation } from '@tanstack/react-router'
import { ArrowDownLeft, ArrowUpRight, Coins, History, House, LayoutGrid, Settings } from 'lucide-react'

/** The route, its icon, its name, and the other routes that belong to it. */
const MAIN = [
  ['/', House, t`Home`, []],
  ['/send', ArrowUpRight, t`Send`, ['/pay', '/reveal', '/gift', '/batch']],
  ['/receive', ArrowDownLeft, t`Receive`, []],
  ['/tokens', Coins, t`Tokens`, ['/token', '/deploy', '/pool']],
  ['/activity', History, t`Activity`, []],
] as const

const OTHER = [
  ['/more', LayoutGrid, t`More`, []],
  ['/account', Settings, t`Settings`, []],
] as const

/** A sidebar on a desktop. On a phone it is a bottom bar of the main five, and the top bar leads to the others. */
export function Navigation() {
  const section = `/${useLocation().pathname.split('/')[1]}`
  const links = (places: typeof MAIN | typeof OTHER) =>
    places.map(([to, Icon, name, others]) => (
      <Link key={to} to={to} aria-current={[to, ...others].some((path) => path === section) ? 'page' : undefined}>
        <Icon size={20} aria-hidden /> {name}
      </Link>
    ))
  return (
    <nav className="side" aria-label={t`Main`}>
      {links(MAIN)}
      <hr />
      {links(OTHER)}
    </nav>
  )
}
