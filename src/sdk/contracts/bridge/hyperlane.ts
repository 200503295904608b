// What we use of Hyperlane's interfaces and message format.
import {
  type Address,
  encodePacked,
  getAddress,
  type Hex,
  hexToBigInt,
  hexToNumber,
  pad,
  parseAbi,
  size,
  slice,
} from 'viem'
import { VALUE_LIMIT } from '../../../protocol/note.ts'

export const MAILBOX = parseAbi([
  'function process(bytes metadata, bytes message) payable',
  'function delivered(bytes32 id) view returns (bool)',
  'function localDomain() view returns (uint32)',
  'function defaultIsm() view returns (address)',
  'function recipientIsm(address recipient) view returns (address)',
  'event Dispatch(address indexed sender, uint32 indexed destination, bytes32 indexed recipient, bytes message)',
  'event ProcessId(bytes32 indexed messageId)',
  // The merkle tree hook's.
  'event InsertedIntoTree(bytes32 messageId, uint32 index)',
])

export const ROUTER = parseAbi([
  'function transferRemote(uint32 destination, bytes32 recipient, uint256 amount) payable returns (bytes32)',
  'function quoteGasPayment(uint32 destination) view returns (uint256)',
  'function quoteTransferRemote(uint32 destination, bytes32 recipient, uint256 amount) view returns ((address token, uint256 amount)[])',
  'function feeRecipient() view returns (address)',
  'function destinationGas(uint32 domain) view returns (uint256)',
  'function routers(uint32 domain) view returns (bytes32)',
  'function mailbox() view returns (address)',
  'function token() view returns (address)',
  'function scale() view returns (uint256)',
  'function scaleNumerator() view returns (uint256)',
  'function scaleDenominator() view returns (uint256)',
  'function enrollRemoteRouter(uint32 domain, bytes32 router)',
  'function setDestinationGas(uint32 domain, uint256 gas)',
  'function interchainSecurityModule() view returns (address)',
  'function setInterchainSecurityModule(address module)',
  'function owner() view returns (address)',
  'function renounceOwnership()',
])

export const toWord = (address: Address) => pad(address.toLowerCase() as Hex)

interface RouterAt {
  domain: number
  router: Address
}

/** Modules and fees may depend on the amount. The real one would single out a transfer, so both extremes are tried. */
export const SAMPLE_AMOUNTS = [1n, VALUE_LIMIT]

const MESSAGE_VERSION = 3

/** A transfer's message with no nonce and no real recipient, for asking a security module how it would treat one. */
export const sampleMessage = (origin: RouterAt, destination: RouterAt, amount: bigint) =>
  encodePacked(
    ['uint8', 'uint32', 'uint32', 'bytes32', 'uint32', 'bytes32', 'bytes32', 'uint256'],
    [
      MESSAGE_VERSION,
      0,
      origin.domain,
      toWord(origin.router),
      destination.domain,
      toWord(destination.router),
      toWord(destination.router),
      amount,
    ],
  )

const addressAt = (message: Hex, offset: number) => getAddress(slice(message, offset + 12, offset + 32))

/** `transfer` is what the body says if it is a warp route's. */
export function decodeMessage(message: Hex) {
  return {
    sender: addressAt(message, 9),
    destination: hexToNumber(slice(message, 41, 45)),
    transfer:
      size(message) >= 141
        ? { recipient: addressAt(message, 77), amount: hexToBigInt(slice(message, 109, 141)) }
        : undefined,
  }
}
