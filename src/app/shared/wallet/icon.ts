import svg from '../../../../public/icon.svg?raw'

const LINK_SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#1f6fe5"/><path d="M13 11h-2a5 5 0 0 0 0 10h2m6-10h2a5 5 0 0 1 0 10h-2m-7-5h8" fill="none" stroke="#fff" stroke-width="2.5" stroke-linecap="round"/></svg>'

/** RainbowKit lists a plain wagmi connector only if its icon is a data URL, as EIP-6963's are. */
const dataUrl = (image: string) => `data:image/svg+xml,${encodeURIComponent(image)}`

export const WALLET_ICON = dataUrl(svg)
export const LINK_ICON = dataUrl(LINK_SVG)
