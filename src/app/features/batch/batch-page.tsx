import { Page } from '../../ui/layout.tsx'

export const BatchPage = () => <Page title="Batch">{null}</Page>
