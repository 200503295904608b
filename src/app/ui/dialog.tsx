import { t } from '@lingui/core/macro'
import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { Dialog, Heading, ModalOverlay, Modal as Panel } from 'react-aria-components'
import { Button } from './form.tsx'

/** Open for as long as it is rendered. On a phone it is a sheet at the bottom. */
export function Modal({ title, onClose, children }: { title: string; onClose(): void; children: ReactNode }) {
  return (
    <ModalOverlay className="overlay" isOpen isDismissable onOpenChange={onClose}>
      <Panel className="card modal">
        <Dialog className="stack">
          <div className="row spread nowrap">
            <Heading slot="title">{title}</Heading>
            <Button small icon aria-label={t`Close`} onClick={onClose}>
              <X size={18} aria-hidden />
            </Button>
          </div>
          {children}
        </Dialog>
      </Panel>
    </ModalOverlay>
  )
}
