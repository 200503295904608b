import { Page } from '../../ui/layout.tsx'

export const PoolPage = () => <Page title="Pool">{null}</Page>
