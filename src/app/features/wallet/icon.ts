import svg from '../../../../public/icon.svg?raw'

/** RainbowKit lists a plain wagmi connector only if its icon is a data URL, as EIP-6963's are. */
export const WALLET_ICON = `data:image/svg+xml,${encodeURIComponent(svg)}`
