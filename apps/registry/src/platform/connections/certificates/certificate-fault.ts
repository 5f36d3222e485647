/** Why a client certificate is refused. It is logged and sent back, so it quotes nothing that the caller wrote. */
export class CertificateFault extends Error {
  constructor(predicate: string) {
    super(`The client certificate ${predicate}.`);
  }
}

/** Turns any failure to read a certificate into a refusal of it. */
export function orFault<T>(read: () => T): T | { fault: string } {
  try {
    return read();
  } catch (error) {
    return { fault: (error instanceof CertificateFault ? error : new CertificateFault('cannot be read')).message };
  }
}
