import { Page } from '../../ui/layout.tsx'

export const TokensPage = () => <Page title="Tokens">{null}</Page>
