import { generatePrivateKey, readSigningKey, type SigningKey } from '#formats';
import type { Transaction } from '../../platform/database/database.js';
import type { Scheduled } from './schedule.js';

export interface StoredKey extends SigningKey, Scheduled {
  id: string;
  createdAt: Date;
}

/** Skips a row that holds no valid key, as after an edited export, so that it cannot stop the catalog from loading. */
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
