import { t } from '@lingui/core/macro'
import { type PointerEvent, useState } from 'react'
import type { Token } from '../../sdk/client/internal/network.ts'
import { displayAmount } from './amounts.ts'
import { Fold } from './layout.tsx'
import { amountText, ShortAmount, whenText } from './values.tsx'
import './chart.css'

const SIZE = 100

export interface ChartPoint {
  block: number
  time: number
  /** One for each series. */
  amounts: bigint[]
}

interface Props {
  title: string
  /** The names of one or two series. */
  series: string[]
  /** Oldest first, evenly spaced, and at least one. */
  points: ChartPoint[]
  token: Pick<Token, 'decimals' | 'symbol'>
}

/** Amounts over time. It reads out the point under the pointer, and a table gives every change in exact figures. */
export function AmountChart({ title, series, points, token }: Props) {
  const [pointed, setPointed] = useState<number>()
  const highest = points.flatMap(({ amounts }) => amounts).reduce((a, b) => (a > b ? a : b), 0n)
  const width = SIZE / points.length
  const heightOf = (amount = 0n) => SIZE - (highest > 0n ? Number((amount * 1000n * BigInt(SIZE)) / highest) / 1000 : 0)
  // An amount holds until the next change, so the line has steps and no slopes.
  const edgeOf = (at: number) =>
    points.map(({ amounts }, step) => `${step ? 'V' : 'M0 '}${heightOf(amounts[at])}H${(step + 1) * width}`).join('')
  function point({ currentTarget, clientX }: PointerEvent) {
    const box = currentTarget.getBoundingClientRect()
    setPointed(Math.max(0, Math.min(points.length - 1, Math.floor(((clientX - box.left) / box.width) * points.length))))
  }
  const shown = points.at(pointed ?? -1) as ChartPoint
  const changes = points.filter(({ amounts }, at) => String(amounts) !== String(points[at - 1]?.amounts))
  const [since, most] = [whenText(points[0] as ChartPoint), amountText(highest, token)]
  return (
    <figure className="chart">
      <figcaption className="hint">
        {series.map((name, at) => (
          <span key={name} className="row nowrap">
            <span className={`key series-${at}`} />
            <span>
              {name}{' '}
              <strong>
                <ShortAmount amount={shown.amounts[at] ?? 0n} token={token} />
              </strong>
            </span>
          </span>
        ))}
      </figcaption>
      <svg
        viewBox={`0 0 ${SIZE} ${SIZE}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={t`${title}, since ${since}. The highest value is ${most}.`}
        onPointerMove={point}
        onPointerLeave={() => setPointed(undefined)}
      >
        {series.map((name, at) => (
          <g key={name} className={`series-${at}`}>
            <path className="area" d={`${edgeOf(at)}V${SIZE}H0Z`} />
            <path className="edge" d={edgeOf(at)} />
          </g>
        ))}
        {pointed !== undefined && <line x1={(pointed + 0.5) * width} x2={(pointed + 0.5) * width} y2={SIZE} />}
      </svg>
      <p className="row spread hint">
        <span>{since}</span>
        <span>{pointed === undefined ? t`Now` : whenText(shown)}</span>
      </p>
      <Fold title={t`Show as a table`}>
        <table aria-label={title}>
          <thead>
            <tr>
              <th scope="col">{t`From about`}</th>
              {series.map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {changes.map((change) => (
              <tr key={change.block}>
                <th scope="row">{whenText(change)}</th>
                {series.map((name, at) => (
                  <td key={name}>{displayAmount(change.amounts[at] ?? 0n, token.decimals)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Fold>
    </figure>
  )
}

/** One bar of a list. Its row must give the figure as text. */
export const Bar = ({ value, most }: { value: number; most: number }) => (
  <svg className="bar whole" aria-hidden="true">
    <rect width={`${most > 0 ? (100 * value) / most : 0}%`} height="100%" rx="3" />
  </svg>
)
