import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { Modal } from '../../ui/dialog.tsx'
import { Button } from '../../ui/form.tsx'

export function GiveUp({ onConfirm }: { onConfirm(): void }) {
  const [isAsking, setAsking] = useState(false)
  function confirm() {
    setAsking(false)
    onConfirm()
  }
  return (
    <>
      <Button quiet onClick={() => setAsking(true)}>{t`Give up`}</Button>
      {isAsking && (
        <Modal title={t`Give up this batch?`} onClose={() => setAsking(false)}>
          <p>
            {t`The list is deleted from this browser. What is paid stays paid, and a payment that was handed over may still arrive.`}
          </p>
          <Button danger onClick={confirm}>{t`Give up the rest`}</Button>
        </Modal>
      )}
    </>
  )
}
