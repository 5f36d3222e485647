import { generatePrivateKey, readSigningKey, type SigningKey } from '#formats';
import type { Transaction } from '../../platform/database/database.js';
import type { Scheduled } from './schedule.js';

export interface StoredKey extends SigningKey, Scheduled {
  id: string;
  createdAt: Date;
}

/** A row that holds no key, as from an export that was edited, is passed over: it must not stop the catalog's load. */
export async function readKeys(tx: Pick<Transaction, 'signingKey'>): Promise<StoredKey[]> {
  return (await tx.signingKey.findMany()).flatMap((row) => {
    try {
      return [{ ...row, ...readSigningKey(row.privateKey) }];
    } catch {
      return [];
    }
  });
}

/** Returns its id. */
export async function addKey(tx: Transaction, signsFrom: Date): Promise<string> {
  const privateKey = generatePrivateKey();
  const id = readSigningKey(privateKey).publicKey.kid;
  await tx.signingKey.createMany({ data: { id, privateKey, signsFrom } });
  return id;
}
