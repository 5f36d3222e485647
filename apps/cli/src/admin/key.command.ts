import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import type { KeyList } from '#client';
import { generatePrivateKey, readSigningKey } from '#formats';
import { parseId, parseLifetime } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import { fileError } from '../shared/files.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { shortTime, table } from '../shared/terminal/layout.js';

interface RotateOptions {
  after?: number;
  keep?: number;
}

export function addKey(program: Command, context: Context): void {
  const key = program
    .command('key')
    .description('Manage the keys that sign documents')
    .addHelpText('after', examples('key list', 'key export > keys.json', 'key rotate'));

  key
    .command('list')
    .description("List the registry's published keys")
    .addHelpText('after', examples('key list'))
    .action(async () => show(context, await connect(context).keys.list()));
  key
    .command('export')
    .description("Print the registry's public keys as a JWK Set, for verifiers to pin")
    .addHelpText('after', examples('key export > keys.json'))
    .action(async () => {
      const { keys } = await connect(context).keys.list();
      context.output.json({ keys: keys.map(({ public_key }) => public_key) });
    });
  key
    .command('rotate')
    .description('Publish a new key, which signs once verifiers have had time to pin it')
    .option('--after <time>', 'how long until it signs, such as 12h or 0 (default: 24h)', parseDelay)
    .option('--keep <time>', 'how long the old key is published after that (default: 7d)', parseDelay)
    .addHelpText('after', examples('key rotate', 'key rotate --after 14d --keep 2d'))
    .action(async ({ after, keep }: RotateOptions) => {
      show(context, await connect(context).keys.rotate({ after_seconds: after, keep_seconds: keep }));
      context.output.note('Give verifiers that pin keys the new output of "frontdesk key export".');
    });
  key
    .command('retire')
    .description('Withdraw a key at once; if it was signing, the next or a new one takes over')
    .argument('<id>', 'its id, from "key list"', parseId)
    .addHelpText('after', examples('key retire "$ID"'))
    .action(async (id: string) => {
      show(context, await connect(context).keys.delete(id));
      context.output.note(`Retired ${id}. A verifier that pinned it trusts it until you replace that file.`);
    });
  key
    .command('generate')
    .description('Write a private key for "compile --sign-key", and print its public key')
    .argument('<file>', 'where to write it; an existing file is never replaced')
    .addHelpText('after', examples('key generate site-key.pem > keys.json'))
    .action((file: string) => generate(context, file));
}

function parseDelay(text: string): number {
  if (/^0[smhd]?$/.test(text)) return 0;
  const seconds = parseLifetime(text);
  if (seconds === 'never') throw new InvalidArgumentError('Give a time, such as 7d, 12h or 0.');
  return seconds;
}

function show({ output }: Context, list: KeyList): void {
  const rows = list.keys.map(({ id, state, signs_from, published_until }) => [
    id,
    state,
    shortTime(signs_from),
    published_until ? shortTime(published_until) : '-',
  ]);
  output.result(list, table([['ID', 'STATE', 'SIGNS FROM', 'PUBLISHED UNTIL'], ...rows]));
}

function generate({ io, output }: Context, file: string): void {
  const pem = generatePrivateKey();
  try {
    writeFileSync(resolve(io.cwd, file), pem, { flag: 'wx', mode: 0o600 });
  } catch (error) {
    throw fileError('write', file, error);
  }
  output.note(`Wrote the private key to ${file}. Keep it out of git, and out of the site.`);
  output.json({ keys: [readSigningKey(pem).publicKey] });
}
