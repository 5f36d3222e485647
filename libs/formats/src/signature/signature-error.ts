export type SignatureErrorCode = 'signature_invalid' | 'unknown_key' | 'too_old' | 'wrong_host';

/** Why a document is refused. Text that holds no usable key is an `unknown_key`. */
export class SignatureError extends Error {
  constructor(
    readonly code: SignatureErrorCode,
    message: string,
  ) {
    super(message);
  }
}
