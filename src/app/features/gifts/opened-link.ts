import { createStored } from '../../lib/stored.ts'

/** The gift link that this tab opened, kept until it is claimed so that a reload does not lose it. */
export const openedGift = createStored('sessionStorage', 'gift-v1', { link: '' })

/** Takes a gift's key out of the address bar and this history entry. */
export function captureGiftLink() {
  if (!/^#\/claim\/?\?/.test(location.hash)) return
  openedGift.update({ link: location.hash })
  history.replaceState(history.state, '', '#/claim')
}
