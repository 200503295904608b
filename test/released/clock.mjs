/** Moves `Date` by this many milliseconds, and leaves it running. Returns a function that moves it back. */
export function shiftClock(shift) {
  const RealDate = Date
  const now = () => RealDate.now() + shift
  globalThis.Date = new Proxy(RealDate, {
    construct: (_, args, target) => Reflect.construct(RealDate, args.length > 0 ? args : [now()], target),
    get: (_, key) => (key === 'now' ? now : RealDate[key]),
  })
  return () => {
    globalThis.Date = RealDate
  }
}
