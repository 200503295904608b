/** Text that the SDK wrote in English, in the user's language. */
export const sdkText = (text: string) => text
