// The first page. It imports nothing of the chain, the wallet or the router, so its links are plain ones.
import { t } from '@lingui/core/macro'
import { type ReactNode, useEffect } from 'react'
import { Brand } from '../../ui/brand.tsx'
import { LanguageChoice } from '../../ui/language-choice.tsx'
import { CommitPicture, PayPicture, RevealPicture } from './pictures.tsx'

function HowItWorks() {
  const steps = [
    [CommitPicture, t`Commit`, t`Move tokens from your wallet into a private account. This step is public.`],
    [PayPicture, t`Pay in private`, t`Pay other private accounts. Nobody else sees the amount or the payee.`],
    [
      RevealPicture,
      t`Reveal anywhere`,
      t`Send to any public address. The more people commit, the harder it is to trace.`,
    ],
  ] as const
  return (
    <ol className="how" aria-label={t`How it works`}>
      {steps.map(([Picture, title, text]) => (
        <li key={title} className="card">
          <Picture />
          <div>
            <h2>{title}</h2>
            <p className="hint">{text}</p>
          </div>
        </li>
      ))}
    </ol>
  )
}

export function Introduction({ children }: { children?: ReactNode }) {
  useEffect(() => {
    document.title = 'Ghostlight'
  }, [])
  return (
    <div className="page wide introduction">
      {children}
      <div className="stack centred">
        <h1>{t`Hold and send tokens in private`}</h1>
        <p className="muted tagline">{t`Your keys and your proofs stay in this browser. Nobody holds your money for you.`}</p>
        <a href="#/setup" className="button primary start">{t`Get started`}</a>
        <div className="row ways">
          <a href="#/setup?way=restore">{t`Restore from words`}</a>
          <a href="#/setup?way=watch">{t`Watch only`}</a>
          <a href="#/setup?way=file">{t`Open a backup file`}</a>
        </div>
      </div>
      <HowItWorks />
      <section className="card row spread">
        <div>
          <h2>{t`Issuing a token?`}</h2>
          <p className="hint">{t`Give its holders privacy, at an address that you choose. You need only a wallet.`}</p>
        </div>
        <div className="row">
          <a href="#/deploy" className="button">{t`Deploy a token`}</a>
          <a href="#/tokens" className="button quiet">{t`See the tokens`}</a>
        </div>
      </section>
    </div>
  )
}

export const Welcome = () => (
  <div className="welcome">
    <header className="row spread">
      <Brand />
    </header>
    <main>
      <Introduction />
    </main>
    <footer className="row spread">
      <p className="hint">{t`This software is unaudited.`}</p>
      <LanguageChoice />
    </footer>
  </div>
)
