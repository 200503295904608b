import { t } from '@lingui/core/macro'
import { BarcodeDetector, prepareZXingModule } from 'barcode-detector/ponyfill'
import { useEffect, useEffectEvent, useRef } from 'react'
import decoderUrl from 'zxing-wasm/reader/zxing_reader.wasm?url'
import { GhostError, sleep } from '../../../sdk/client/internal/basics.ts'
import { useAction } from '../../lib/action.ts'
import { Modal } from '../../ui/dialog.tsx'
import { FileField } from '../../ui/form.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'

// By default the library would fetch its decoder from a third party.
prepareZXingModule({ overrides: { locateFile: () => decoderUrl } })

const FRAME_MILLISECONDS = 200
const MAX_PICTURE_MEGABYTES = 30

const invalid = (message: string, cause?: unknown) => new GhostError('INVALID_INPUT', message, { cause })

/** The different texts of the QR codes in a picture. */
async function textsIn(picture: ImageBitmapSource) {
  const codes = await new BarcodeDetector({ formats: ['qr_code'] }).detect(picture)
  return [...new Set(codes.map(({ rawValue }) => rawValue))]
}

async function readPicture(file: File): Promise<string> {
  if (file.size > MAX_PICTURE_MEGABYTES * 2 ** 20)
    throw invalid(t`A picture can have at most ${MAX_PICTURE_MEGABYTES} MB.`)
  const [text, other] = await textsIn(file).catch((cause) =>
    Promise.reject(invalid(t`This file could not be read as a picture.`, cause)),
  )
  if (!text) throw invalid(t`There is no QR code in this picture.`)
  if (other) throw invalid(t`This picture has several QR codes. Crop it to the one that you mean.`)
  return text
}

/** Films until exactly one code is in view. */
async function readCamera(video: HTMLVideoElement, signal: AbortSignal): Promise<string> {
  const stream = await Promise.resolve()
    .then(() => navigator.mediaDevices.getUserMedia({ video: { facingMode: 'environment' } }))
    .catch((cause) =>
      Promise.reject(
        new GhostError('UNSUPPORTED', t`The camera is missing or not allowed. You can choose a picture instead.`, {
          cause,
        }),
      ),
    )
  try {
    video.srcObject = stream
    for (;;) {
      await sleep(FRAME_MILLISECONDS, signal)
      const [text, other] = video.readyState >= video.HAVE_CURRENT_DATA ? await textsIn(video) : []
      if (text && !other && !signal.aborted) return text
    }
  } finally {
    for (const track of stream.getTracks()) track.stop()
  }
}

/** Pictures are decoded in this page, and go nowhere. */
export function ScanDialog({ onText, onClose }: { onText(text: string): void; onClose(): void }) {
  const video = useRef<HTMLVideoElement>(null)
  const filming = useAction(async (signal) => video.current && onText(await readCamera(video.current, signal)))
  const reading = useAction(async (_, file: File) => onText(await readPicture(file)))
  const film = useEffectEvent(filming.run)
  useEffect(() => void film(), [])
  return (
    <Modal title={t`Scan a QR code`} onClose={onClose}>
      {!filming.error && (
        <video ref={video} className="camera" autoPlay muted playsInline aria-label={t`What the camera sees`} />
      )}
      {filming.error && <p className="muted">{filming.error.message}</p>}
      <FileField label={t`A picture of the code`} onFile={reading.run} />
      <ErrorNotice error={reading.error} />
    </Modal>
  )
}
