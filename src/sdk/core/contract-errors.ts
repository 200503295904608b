import { type Abi, decodeErrorResult, type Hex, hexToString, toFunctionSelector } from 'viem'
import * as abis from '../generated/abis.ts'
import { displayable } from './text.ts'

type ErrorName = Extract<(typeof abis)[keyof typeof abis][number], { type: 'error' }>['name']

const BAD_SIGNATURE = 'The wallet’s signature is not valid.'
const ZERO_ADDRESS = 'The zero address cannot be used here.'
const MISMATCHED_PROOF = 'The proof was made for a different transaction.'

/** Typed against the ABIs, so a new contract error does not compile until it has a message. */
const MESSAGES: Record<ErrorName, string> = {
  AddressEmptyCode: 'There is no contract at an address that this needs.',
  AmountMismatch: 'The amount is not the one that the proof was made for.',
  ApplicationHasNoCode: 'There is no application at the address given.',
  BridgeFeeNotCovered: 'The bridge’s fee has risen. Give this up, and plan it again.',
  ClassIsRevoked: 'Passes of this name were revoked, which is for good. Choose another name.',
  CommitRefused: 'The application does not accept this commit.',
  ContextMismatch: MISMATCHED_PROOF,
  Create2EmptyBytecode: 'There is no contract code to deploy.',
  DataTooLong: 'The name or data is too long.',
  DeadlinePassed: 'The transaction waited past its deadline.',
  DuplicateNullifier: 'A spend cannot take the same note twice.',
  ECDSAInvalidSignature: BAD_SIGNATURE,
  ECDSAInvalidSignatureLength: BAD_SIGNATURE,
  ECDSAInvalidSignatureS: BAD_SIGNATURE,
  ERC20InsufficientAllowance: 'The vault is not approved to take this amount from your wallet.',
  ERC20InsufficientBalance: 'Your wallet does not hold this much of the token.',
  ERC20InvalidApprover: ZERO_ADDRESS,
  ERC20InvalidReceiver: 'The token does not accept this recipient.',
  ERC20InvalidSender: ZERO_ADDRESS,
  ERC20InvalidSpender: ZERO_ADDRESS,
  ERC2612ExpiredSignature: 'The approval that you signed has expired.',
  ERC2612InvalidSigner: 'The approval was signed by another account.',
  ExceedsOutstanding: 'This is more than the vault holds of the token.',
  FailedCall:
    'The token or another contract refused the transfer, and gave no reason. A token may be paused, or may block the recipient.',
  FailedDeployment: 'The token could not be deployed.',
  FeeExceedsAmount: 'The fee is larger than the amount.',
  FirstNullifierZero: 'A spend of several notes must have a note in its first place.',
  GasDropFailed: 'The recipient does not accept the coin sent along for gas.',
  GhostAlreadyEnabled: 'Ghost mode is already on for this token.',
  GhostNotEnabled: 'The token’s owner has not enabled ghost mode yet.',
  InexactTransfer: 'This token takes a fee on transfers, so it cannot be wrapped.',
  InstructionUsed: 'This has been sent on already.',
  InsufficientBalance: 'The factory holds too little coin for this deployment.',
  InvalidAccountNonce: 'The approval that you signed was already used.',
  InvalidAmount: 'The amount is zero, or too large for one commit.',
  InvalidCommitment: 'The commitment is not a valid one.',
  InvalidDeliveryGas: 'The gas for a delivery is a multiple of 50,000, from 150,000 to 5,000,000.',
  InvalidItem: 'This is not an item that the escrow takes.',
  InvalidPayee: 'Money sent to this address would be lost.',
  InvalidProof: 'The vault did not accept the proof.',
  InvalidShortString: 'The token’s name cannot be read.',
  InvalidVerifier: 'There is no verifier at the address given.',
  ItemNotReceived: 'The collection did not hand the item over.',
  LeafAlreadyExists: 'This very note is already in the pool.',
  LeafCannotBeZero: 'The note is not a valid one.',
  LeafGreaterThanSnarkScalarField: 'The note is not a valid one.',
  LeafIndexOutOfRange: 'There is no note at this position.',
  ListingTooLong: 'A policy’s name and types can each be at most 256 bytes.',
  MemoTooLong: 'The note’s memo is longer than 256 bytes.',
  MemoWithoutOutput: 'A memo was given for a note that does not exist.',
  NativeTransferFailed: 'The recipient does not accept the native coin.',
  NotAWholeNote: 'An application’s note can only be revealed whole.',
  NotMinter: 'Only the token’s owner or a minter can mint.',
  NotSignedByOwner: 'The forwarder’s key did not sign this.',
  NotTheIssuer: 'Only their issuer can make these tickets. Switch your wallet to it.',
  NotTheTokensOwner: 'Only a ghost token’s owner can open a route for it.',
  NotThisForwarder: 'The spend pays another address than this forwarder.',
  NotWrappable: 'This is no ERC-20 that can be wrapped.',
  NullifierAlreadySpent: 'This note has already been spent.',
  OnlyByCommit: 'The escrow takes items only through a commit.',
  OnlyFactory: 'Only the token factory can do this.',
  OnlyVault: 'Only the vault can do this.',
  OwnableInvalidOwner: ZERO_ADDRESS,
  OwnableUnauthorizedAccount: 'Only the token’s owner can do this.',
  PolicyHasNoCode: 'There is no policy at the address given.',
  PolicyNotAllowed: 'A note with a policy must be spent on its own.',
  PolicyParamsTooLong: 'The policy’s parameters are longer than 2,048 bytes.',
  PolicyParamsWithoutPolicy: 'Policy parameters were given without a policy.',
  PolicyValidationFailed: 'The note’s policy does not allow this reveal.',
  PublicInputOutOfField: 'The proof holds a number that is out of range.',
  ReentrancyGuardReentrantCall: 'The vault was called again in the middle of a transaction.',
  RouteExists: 'This token has a route to that chain already.',
  SafeERC20FailedOperation: 'The token refused the transfer.',
  SaltReserved: 'This salt is reserved for another deployer.',
  ScopeMismatch: 'The proof was made for another vault or chain.',
  StringTooLong: 'The token’s name is too long.',
  SupplyLimitExceeded: 'This would take the token past its largest possible supply.',
  TagMismatch: 'The proof was made for another token or policy.',
  TokenAlreadyDeployed: 'A token already exists at this address. Choose another salt.',
  TokenNotRegistered: 'This token was not deployed by this vault’s factory.',
  TreeFull: 'The pool is full. Notes can still be revealed whole.',
  UnknownRoot: 'The chain changed while the proof was being made.',
  WrapperExists: 'This token has its wrapper already.',
  WrongPublicInputCount: 'The proof must have exactly eight public inputs.',
  WrongRouterCode: 'This is not the router code that the factory deploys.',
  WrongValueSent: 'The coin sent with the transaction is not the amount expected.',
}

const ERRORS = (Object.values(abis) as Abi[]).flat().filter((item) => item.type === 'error')

/** The name of a contract's error, if the revert data is one of ours. */
export function revertName(data: Hex): string | undefined {
  try {
    return decodeErrorResult({ abi: ERRORS, data }).errorName
  } catch {
    return undefined
  }
}

export const explainRevert = (name: unknown): string | undefined =>
  typeof name === 'string' && Object.hasOwn(MESSAGES, name) ? MESSAGES[name as ErrorName] : undefined

const MAX_QUOTED_LENGTH = 100
/** Enough of a revert's data to explain it. */
export const MAX_REVERT_BYTES = 512

const REFUSED = 'The token or another contract refused the transaction.'

/** A contract's own text: one short line that cannot close the quotation marks around it. */
export function quoteRevert(text: string): string | undefined {
  const plain = displayable(text.replace(/\s+/g, ' '), MAX_QUOTED_LENGTH + 1)
  const characters = [
    ...plain
      .replace(/\p{Quotation_Mark}/gu, "'")
      .replace(/\p{M}{3,}/gu, '')
      .trim(),
  ]
  if (characters.length === 0) return undefined
  const ellipsis = characters.length > MAX_QUOTED_LENGTH ? '…' : ''
  return `${REFUSED} Its own words, which may not be true: “${characters.slice(0, MAX_QUOTED_LENGTH).join('')}${ellipsis}”.`
}

/** Explains the revert data of any contract. The data may be cut to `MAX_REVERT_BYTES`. */
export function explainRevertData(data: unknown): string | undefined {
  if (typeof data !== 'string' || !/^0x([0-9a-f]{2}){4,}$/i.test(data.slice(0, 2 + 2 * MAX_REVERT_BYTES)))
    return undefined
  const selector = data.slice(0, 10).toLowerCase()
  // After the selector come the string's offset and length. Its padding is dropped with the other control characters.
  if (selector === toFunctionSelector('Error(string)'))
    return quoteRevert(hexToString(`0x${data.slice(2 + 2 * 68, 2 + 2 * MAX_REVERT_BYTES)}`))
  if (selector === toFunctionSelector('EnforcedPause()'))
    return 'The token or another contract is paused, and refuses transfers for now.'
  return (
    explainRevert(revertName(data as Hex)) ?? `${REFUSED} It gave the error ${selector}, which its issuer can explain.`
  )
}
