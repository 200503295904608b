// Accounts lie in localStorage under one key each: apart from the caches in IndexedDB, and from one another.
export const ACCOUNT_PREFIX = 'ghostlight/account/'

/** Parses nothing, so that the first page can ask. */
export const hasStoredAccount = () => Object.keys(localStorage).some((key) => key.startsWith(ACCOUNT_PREFIX))
