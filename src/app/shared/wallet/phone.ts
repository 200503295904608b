/** A phone or a tablet, by the test that RainbowKit uses. An iPad presents itself as a Mac with a touch screen. */
export const isPhone = () =>
  /android|iphone|ipod|ipad/i.test(navigator.userAgent) ||
  (navigator.platform === 'MacIntel' && navigator.maxTouchPoints > 1)
