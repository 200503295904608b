import { lingui } from '@lingui/vite-plugin'
import react from '@vitejs/plugin-react'
import { defineConfig, type Plugin } from 'vite'
import { messageMacros } from './scripts/lib/message-macros.ts'

const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  // snarkjs starts its threads from blobs.
  "worker-src 'self' blob:",
  // RainbowKit writes its theme into a style element.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  // One build serves any deployment, so its RPC hosts are not known here.
  "connect-src 'self' https: wss: http://127.0.0.1:* http://localhost:*",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ')

/** In the page itself, so that it holds on any static host. */
const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: POLICY }, injectTo: 'head-prepend' },
  ],
}

export default defineConfig({
  base: './',
  plugins: [messageMacros, react(), lingui({ failOnCompileError: true }), contentSecurityPolicy],
  worker: { format: 'es' },
  build: {
    outDir: 'dist/app',
    target: 'es2023',
    // The page's policy allows no font from a data URL.
    assetsInlineLimit: 0,
    // The SDK's entries only re-export. Without this, a page that uses one name of an entry would load all of it.
    rolldownOptions: {
      treeshake: { moduleSideEffects: [{ test: /src[\\/]sdk[\\/]client[\\/]/, sideEffects: false }] },
    },
  },
})
