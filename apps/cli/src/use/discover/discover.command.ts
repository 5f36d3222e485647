import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseLifetime } from '../../shared/arguments.js';
import { parseDnsServer } from '../../shared/hosts/resolver.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { discover, type DiscoverOptions } from './discover.js';

const WHO_IS_ASKED = `
With --url, FRONTDESK_URL or a local registry's data folder, that registry answers for the host.
Otherwise the host itself is asked, and gets a token only from --token.
If it has no document, its DNS records are followed, and other formats are tried: ARD, mcp.json, ACT, MCP Registry.
An address from DNS or from a document gets no token or certificate.`;

export function addDiscover(program: Command, context: Context): void {
  const verifying = (flags: string, text: string): Option => new Option(flags, text).implies({ verify: true });
  program
    .command('discover')
    .description('Show what a team offers')
    .argument('<host>', 'a host, host:port, URL or org id')
    .option('--direct', 'ask the host itself even if a registry is known')
    .option('--anonymous', 'send no token or certificate, to see what anyone sees')
    .addOption(new Option('--dns', "follow the host's DNS records without asking the host").conflicts('direct'))
    .option('--dns-server <ip:port>', "ask this DNS server instead of the system's", parseDnsServer)
    .option('--verify', 'refuse a document that is unsigned, changed, too old or signed for another host')
    .addOption(verifying('--key <file>', 'trust only these public keys: a JWK Set, a JWK or PEM'))
    .addOption(verifying('--max-age <time>', 'accept a signature of up to this age, such as 2h').argParser(parseAge))
    .addOption(verifying('--as-host <host>', "read a copy, such as a CDN's, of this host's document").conflicts('dns'))
    .addHelpText('after', WHO_IS_ASKED)
    .addHelpText(
      'after',
      examples(
        'discover api.networking.internal',
        'discover networking-core --anonymous',
        'discover api.networking.internal --dns',
        'discover https://mcp.example.com/v0.1/servers --json',
        'discover https://cdn.example.com/networking.json --verify --as-host api.networking.internal',
      ),
    )
    .action((target: string, options: DiscoverOptions) =>
      context.output.during(`Looking up ${target.trim()}`, () => discover(context, target.trim(), options)),
    );
}

function parseAge(text: string): number {
  const seconds = parseLifetime(text);
  if (seconds === 'never') throw new InvalidArgumentError('Give an age, such as 30d.');
  return seconds;
}
