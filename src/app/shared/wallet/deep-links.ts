/**
 * Links that open this site in a wallet's own browser. They go to the wallet maker's host, so they leave out the query
 * and the fragment, which can hold a gift's key, a private address or a disclosure.
 */
export function browseLinks({ host, origin, pathname }: Location) {
  const site = encodeURIComponent(origin + pathname)
  return {
    MetaMask: `https://link.metamask.io/dapp/${host}${pathname}`,
    'Trust Wallet': `https://link.trustwallet.com/open_url?coin_id=60&url=${site}`,
    'Coinbase Wallet': `https://go.cb-w.com/dapp?cb_url=${site}`,
  }
}

/** Links that hand a WalletConnect pairing to a wallet app. They hold its key, so none of them is a web address. */
export function pairingLinks(uri: string) {
  const path = `wc?uri=${encodeURIComponent(uri)}`
  return {
    MetaMask: `metamask://${path}`,
    'Trust Wallet': `trust://${path}`,
    Rainbow: `rainbow://${path}`,
    'another wallet': uri,
  }
}
