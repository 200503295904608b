// Finds the app's text that bypasses the message catalogue.
import { type NodePath, traverse } from '@babel/core'
import { parseSource } from './parse-source.ts'

const TEXT_ATTRIBUTE = /^(alt|aria-label|echo|empty|hint|label|lead|money|placeholder|title|why|\w+(Label|Title))$/
/** Names, examples and a protocol's words, which are the same in every language. */
const UNIVERSAL =
  /Ghostlight|WalletConnect|(Trust|Coinbase) Wallet|ghost1|0x|https:\S*|ERC-\d+|CSV|JSON|^cafe$|^User disconnected\.$/g
/** The macros; a plain `Error`, which is for developers; and the SDK's message that `sdkText` translates as a whole. */
const EXEMPT = ['t', 'plural', 'select', 'Trans', 'Error', 'tooLarge']

const hasWords = (text: string) => /\p{L}{2}/u.test(text.replace(UNIVERSAL, ''))
const isProse = (text: string) => /^[A-Z][a-z’]*,? [a-z]/.test(text) && hasWords(text)

function calleeOf(path: NodePath) {
  const { node } = path
  if (node.type === 'JSXElement') return 'name' in node.openingElement.name ? node.openingElement.name.name : ''
  const callee = node.type === 'TaggedTemplateExpression' ? node.tag : 'callee' in node ? node.callee : undefined
  return callee?.type === 'Identifier' ? callee.name : ''
}

/** Whether the value becomes an element's content, a text attribute, or the name of a row of facts. */
function isShown(path: NodePath): boolean {
  const { parentPath: parent, key } = path
  if (!parent) return false
  if (parent.isJSXAttribute()) return TEXT_ATTRIBUTE.test(String(parent.node.name.name))
  if (parent.isJSXElement() || parent.isJSXFragment()) return true
  const isPassedOn =
    parent.isJSXExpressionContainer() ||
    parent.isTemplateLiteral() ||
    (parent.isConditionalExpression() && key !== 'test') ||
    (parent.isLogicalExpression() && key === 'right')
  return isPassedOn && isShown(parent)
}

/** Each literal text as `line: text`: what JSX shows, the capitalised names in `rows`, and prose anywhere else. */
export function literalTextIn(source: string, filename: string): string[] {
  const found: string[] = []
  function check(path: NodePath, text: string, isText: boolean) {
    const isExempt = path.findParent((parent) => EXEMPT.includes(String(calleeOf(parent))))
    if (isText && !isExempt) found.push(`${path.node.loc?.start.line}: ${text.trim()}`)
  }
  const checkLiteral = (path: NodePath, text: string) =>
    check(path, text, isProse(text) || (isShown(path) && hasWords(text)))
  traverse(parseSource(source, filename), {
    JSXText: (path) => checkLiteral(path, path.node.value),
    StringLiteral: (path) => checkLiteral(path, path.node.value),
    TemplateLiteral: (path) => checkLiteral(path, path.node.quasis.map(({ value }) => value.cooked).join('…')),
    ObjectProperty(path) {
      const { key, computed } = path.node
      const isRow = path.findParent((parent) => parent.isJSXAttribute() && parent.node.name.name === 'rows')
      if (key.type === 'Identifier' && !computed) check(path, key.name, !!isRow && /^[A-Z]/.test(key.name))
    },
  })
  return found
}

/** The messages without placeholders that are keys of objects, such as the names of a review's rows. */
export function keyMessagesIn(source: string, filename: string): string[] {
  const found: string[] = []
  traverse(parseSource(source, filename), {
    TaggedTemplateExpression(path) {
      const [only, more] = path.node.quasi.quasis
      if (calleeOf(path) === 't' && !more && path.find(({ key }) => key === 'key')) found.push(only?.value.cooked ?? '')
    },
  })
  return found
}
