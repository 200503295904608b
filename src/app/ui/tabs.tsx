import type { ReactNode } from 'react'
import { Tabs as Frame, Tab, TabList, TabPanel } from 'react-aria-components'

interface Props<T extends string> {
  label: string
  value: T
  onChange(value: NoInfer<T>): void
  options: Record<NoInfer<T>, string>
  /** Hides the tabs, once there is nothing left to choose. */
  isFixed?: boolean
  /** The panel of the chosen tab. */
  children: ReactNode
}

export function Tabs<T extends string>({ label, value, onChange, options, isFixed, children }: Props<T>) {
  return (
    <Frame className="stack" selectedKey={value} onSelectionChange={(key) => onChange(key as T)}>
      <TabList className={isFixed ? 'tabs fixed' : 'tabs'} aria-label={label}>
        {(Object.keys(options) as T[]).map((key) => (
          <Tab key={key} id={key}>
            {options[key]}
          </Tab>
        ))}
      </TabList>
      <TabPanel key={value} id={value} className="stack">
        {children}
      </TabPanel>
    </Frame>
  )
}
