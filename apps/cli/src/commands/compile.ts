import { type Command, Option } from 'commander';
import { agentCapabilities } from '#formats';
import { ANONYMOUS, type Caller, type Manifest, publishScope, READ_SCOPE, type View, viewFor } from '#manifest';
import { DEFAULT_URL } from '../connection.js';
import type { Context } from '../context.js';
import { setting } from '../io.js';
import { countLines } from '../manifest/counts.js';
import {
  addManifestOptions,
  DEFAULT_FILE,
  FILE_HELP,
  loadManifest,
  type ManifestOptions,
  orgIdFromFolder,
} from '../manifest/load.js';
import { writeStaticSite } from '../manifest/static-site.js';
import { examples } from '../program.js';

const READERS = {
  anonymous: (): Caller => ANONYMOUS,
  public: (): Caller => ANONYMOUS,
  internal: (): Caller => ({ id: 'internal', scopes: [READ_SCOPE], groups: [] }),
  owner: (orgId: string): Caller => ({ id: 'owner', scopes: [publishScope(orgId)], groups: [] }),
};

interface CompileOptions extends ManifestOptions {
  as: keyof typeof READERS;
  out?: string;
}

export function addCompile(program: Command, context: Context): void {
  addManifestOptions(program.command('compile'))
    .description('Print the document that a manifest gives, or write it as a static site')
    .argument('[file]', FILE_HELP)
    .addOption(new Option('--as <reader>', 'whose view to show').choices(Object.keys(READERS)).default('anonymous'))
    .option('--out <dir>', 'write every discovery format under this folder, for a bucket')
    .addHelpText('after', examples('compile', 'compile --as internal', 'compile library.yaml --out site'))
    .action((file: string | undefined, options: CompileOptions) => compile(context, file ?? DEFAULT_FILE, options));
}

async function compile(context: Context, path: string, options: CompileOptions): Promise<void> {
  const { io, output } = context;
  const { manifest, counts } = await loadManifest(context, path, options, orgIdFromFolder(io, path));
  output.note(countLines(counts));

  const reader = READERS[options.as](manifest.org_id);
  const visible = viewFor(reader, { manifest, hosts: manifest.hosts });
  if (!visible)
    output.note('The document is empty because nothing is public; a registry would answer 401. Try --as internal.');
  const view = visible ?? emptyView(manifest);
  if (options.out === undefined) return output.json(JSON.parse(agentCapabilities.render(view)));

  if (reader !== ANONYMOUS) output.note(`warning: This is the ${options.as} view, and a static site checks no token.`);
  const files = await writeStaticSite(io, options.out, view, { publicUrl: siteUrl(context, manifest) });
  output.result({ org_id: manifest.org_id, counts, files }, files);
}

function emptyView({ org_id }: Manifest): View {
  return { org_id, hosts: [], supported_protocols: [], entries: [] };
}

/** Where links point. With no registry, the site itself is all there is. */
function siteUrl({ io }: Context, { hosts: [host] }: Manifest): string {
  return setting(io.env, 'FRONTDESK_PUBLIC_URL')?.replace(/\/+$/, '') ?? (host ? `https://${host}` : DEFAULT_URL);
}
