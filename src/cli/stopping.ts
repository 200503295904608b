const PARENT_CHECK_MILLISECONDS = 500

/** Resolves on Ctrl-C or its kin, and when the npm that started us is killed without passing the signal on. */
export function askedToStop(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop())
    const parent = process.ppid
    if (process.env.npm_lifecycle_event)
      setInterval(() => process.ppid !== parent && stop(), PARENT_CHECK_MILLISECONDS).unref()
  })
}
