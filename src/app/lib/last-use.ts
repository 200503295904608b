/** When the user last touched the app, in Unix milliseconds. */
export const lastUse = { at: Date.now() }
