// The welcome's three pictures. They take their colours from the theme.
import type { ReactNode } from 'react'

const Picture = ({ children }: { children: ReactNode }) => (
  <svg viewBox="0 0 240 120" aria-hidden className="picture">
    {children}
  </svg>
)

const Ghost = ({ x, y, size = 1, faint }: { x: number; y: number; size?: number; faint?: boolean }) => (
  <g transform={`translate(${x} ${y}) scale(${size})`} opacity={faint ? 0.3 : 1}>
    <path d="M-14 16V-2a14 14 0 0 1 28 0v18l-7-5-7 5-7-5z" fill="var(--on-night)" />
    {!faint && <circle cy="-2" r="5" fill="var(--glow)" />}
  </g>
)

const Pool = ({ x, width = 92 }: { x: number; width?: number }) => (
  <rect x={x} y="14" width={width} height="92" rx="46" fill="var(--night)" />
)

const Coin = ({ x }: { x: number }) => (
  <g transform={`translate(${x} 60)`}>
    <circle r="20" fill="var(--glow)" />
    <circle r="13" fill="none" stroke="var(--night)" strokeOpacity="0.35" strokeWidth="2" />
  </g>
)

const Arrow = ({ x }: { x: number }) => (
  <path
    d={`M${x} 60h32m-8-8 8 8-8 8`}
    fill="none"
    stroke="var(--accent)"
    strokeWidth="3"
    strokeLinecap="round"
    strokeLinejoin="round"
  />
)

export const CommitPicture = () => (
  <Picture>
    <Coin x={44} />
    <Arrow x={78} />
    <Pool x={124} />
    <Ghost x={170} y={60} size={1.3} />
  </Picture>
)

export const PayPicture = () => (
  <Picture>
    <Pool x={14} width={212} />
    <Ghost x={52} y={66} size={0.8} faint />
    <Ghost x={84} y={44} size={0.7} faint />
    <Ghost x={120} y={62} size={1.3} />
    <Ghost x={158} y={80} size={0.7} faint />
    <Ghost x={188} y={52} size={0.8} faint />
  </Picture>
)

export const RevealPicture = () => (
  <Picture>
    <Pool x={24} />
    <Ghost x={56} y={52} size={0.8} faint />
    <Ghost x={86} y={70} size={0.8} faint />
    <Arrow x={130} />
    <Coin x={196} />
  </Picture>
)
