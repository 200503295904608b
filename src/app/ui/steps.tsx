import { t } from '@lingui/core/macro'
import { type RouterHistory, useRouter } from '@tanstack/react-router'
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'

declare module '@tanstack/react-router' {
  interface HistoryState {
    /** The wizard's step that this entry of the browser's history stands for. */
    step?: number
  }
}

/**
 * Gives each step an entry in the browser's history. Going back in the page leaves an entry behind, which the next
 * press of Back skips: removing it at once would race with whatever the user opens next.
 */
function useStepHistory(step: number, onStep: ((step: number) => void) | undefined) {
  const history: RouterHistory = useRouter().history
  const [path] = useState(history.location.pathname)
  const entry = useRef(history.location.state.step)
  useEffect(() => {
    const { href, pathname, state } = history.location
    const { step: recorded = 0 } = state
    if (pathname !== path || step === recorded) return
    history.replace(href, { step: Math.min(step, recorded) })
    history.flush()
    if (step > recorded) history.push(href, { step })
  }, [history, path, step])

  const onMove = useEffectEvent((type: string) => {
    const { pathname, state } = history.location
    const left = entry.current
    entry.current = pathname === path ? state.step : undefined
    if (type === 'PUSH' || type === 'REPLACE' || entry.current === undefined) return
    if (onStep && entry.current !== step) onStep(entry.current)
    else if (type === 'BACK' && left !== undefined) history.back()
  })
  useEffect(() => history.subscribe(({ action }) => onMove(action.type)), [history])
}

interface Props {
  names: string[]
  current: number
  /** How many presses of Back lead to the first step, where a step has more inside it. */
  depth?: number
  /** Called when the browser's Back or Forward button asks for a step. Leave it out once there is no way back. */
  onStep?(step: number): void
  children: ReactNode
}

/** The frame of a wizard. It shows the steps, follows the browser's Back button, and moves the focus to each new step. */
export function Steps({ names, current, depth = current, onStep, children }: Props) {
  useStepHistory(onStep ? depth : 0, onStep)
  const body = useRef<HTMLDivElement>(null)
  const shown = useRef(current)
  useEffect(() => {
    if (shown.current === current) return
    shown.current = current
    // A step may have put the focus on its own heading.
    if (!document.activeElement?.matches('h2')) body.current?.focus({ preventScroll: true })
    scrollTo({ top: 0 })
  }, [current])
  return (
    <>
      <ol className="steps" aria-label={t`Steps`}>
        {names.map((name, index) => (
          <li
            key={name}
            aria-current={index === current ? 'step' : undefined}
            className={index <= current ? 'reached' : undefined}
          >
            {name}
          </li>
        ))}
      </ol>
      {/* biome-ignore lint/a11y/useSemanticElements: a step is not always a form's group of fields. */}
      <div ref={body} className="stack step" role="group" aria-roledescription={names[current]} tabIndex={-1}>
        {children}
      </div>
    </>
  )
}
