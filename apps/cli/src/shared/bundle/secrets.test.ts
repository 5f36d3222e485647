import { expect, it } from 'vitest';
import { findSecret, isSecretName } from './secrets.js';

// Put together here, so that no scanner takes this file for a leak.
const HEADER = ['-----BEGIN RSA', 'PRIVATE KEY-----'].join(' ');
const BODY = 'MIIEowIBAAKCAQEA7'.repeat(4);

it.each([
  [`${HEADER}\r\n${BODY}`, 'a private key'],
  [`{ "key": "${HEADER}\\n${BODY}" }`, 'a private key'],
  [`key: |\n    ${HEADER}\n    Proc-Type: 4,ENCRYPTED`, 'a private key'],
  [`id = AKIA${'Q7'.repeat(8)}`, 'an AWS access key'],
  [`glpat-${'x'.repeat(20)} glpat-${'k9'.repeat(10)}`, 'a GitLab token'],
  [`Bearer fd_${'Zq-'.repeat(14)}A`, 'a Frontdesk token'],
  [`A key starts with ${HEADER} and ends likewise.`, undefined],
  [`${HEADER}\nMIIE...\n`, undefined],
  [`${HEADER}\n<your key>`, undefined],
  [`AKIA${'IOSFODNN7'}EXAMPLE ghp_${'x'.repeat(36)}`, undefined],
])('finds in %j: %s', (text, what) => {
  expect(findSecret(Buffer.from(text))?.what).toBe(what);
  expect(findSecret(Buffer.from(`\uFEFF${text}`, 'utf16le'))?.what).toBe(what);
});

it('tells a secret from a file about secrets', () => {
  const secret = ['.env', '.ENV.prod', 'tls.pem', 'id_ed25519', '.npmrc', 'credentials', 'credentials.json'];
  const harmless = ['id_rsa.pub', 'credentials.md', 'secrets.py', 'environment.md', 'keys.md'];
  expect([...secret, ...harmless].filter((name) => isSecretName(name, false))).toEqual(secret);
});
