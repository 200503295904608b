import { t } from '@lingui/core/macro'
import { BookUser, Lock, Settings, UserRound } from 'lucide-react'
import { Button, Menu, MenuItem, MenuTrigger, Popover } from 'react-aria-components'
import { keystores, lockAccount, unlocked } from '../../shared/account/accounts.ts'

export function AccountMenu() {
  const open = unlocked.useValue()
  const keystore = keystores.useValue().find(({ id }) => id === open?.id)
  if (!keystore) return null
  return (
    <MenuTrigger>
      <Button className="button small account-button">
        <UserRound size={15} aria-hidden /> <span className="clipped">{keystore.label}</span>
      </Button>
      <Popover className="popover" placement="bottom end">
        <Menu className="options">
          <MenuItem href="#/contacts">
            <BookUser size={18} aria-hidden /> {t`Contacts`}
          </MenuItem>
          <MenuItem href="#/account">
            <Settings size={18} aria-hidden /> {t`Settings`}
          </MenuItem>
          <MenuItem onAction={lockAccount}>
            <Lock size={18} aria-hidden /> {t`Lock`}
          </MenuItem>
        </Menu>
      </Popover>
    </MenuTrigger>
  )
}
