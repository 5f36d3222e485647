import { type Command, Option } from 'commander';
import { textsOf } from '#content';
import { agentCapabilities, monthOf } from '#formats';
import {
  ANONYMOUS,
  type Caller,
  type Domain,
  type Manifest,
  publishScope,
  READ_SCOPE,
  type View,
  viewFor,
} from '#manifest';
import { addFileOptions, type FileOptions, loadWithFiles } from '../../shared/bundle/with-files.js';
import { DEFAULT_URL } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import { setting } from '../../shared/io.js';
import { countLines } from '../../shared/manifest/counts.js';
import {
  addManifestOptions,
  DEFAULT_FILE,
  FILE_HELP,
  type LoadedManifest,
  loadManifest,
  type ManifestOptions,
  orgIdFromFolder,
} from '../../shared/manifest/load.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { SiteFolder } from './site-folder.js';
import { addSigningOptions, type SigningOptions, signSite } from './static-site-signing.js';
import { renderSite, writeSite } from './static-site.js';

const READERS = {
  anonymous: (): Caller => ANONYMOUS,
  public: (): Caller => ANONYMOUS,
  internal: (): Caller => ({ id: 'internal', scopes: [READ_SCOPE], groups: [] }),
  owner: (orgId: string): Caller => ({ id: 'owner', scopes: [publishScope(orgId)], groups: [] }),
};

interface CompileOptions extends ManifestOptions, FileOptions, SigningOptions {
  as: keyof typeof READERS;
  out?: string;
}

export function addCompile(program: Command, context: Context): void {
  addSigningOptions(addFileOptions(addManifestOptions(program.command('compile'))))
    .description('Print the document that a manifest gives, or write it as a static site')
    .argument('[file]', FILE_HELP)
    .addOption(new Option('--as <reader>', 'whose view to show').choices(Object.keys(READERS)).default('anonymous'))
    .option('--out <dir>', 'write every discovery format and hosted file under this folder, for a bucket')
    .addHelpText(
      'after',
      examples(
        'compile',
        'compile --as internal',
        'compile library.yaml --out site',
        'compile --out site --sign-key site-key.pem',
      ),
    )
    .action((file: string | undefined, options: CompileOptions) => compile(context, file ?? DEFAULT_FILE, options));
}

async function compile(context: Context, path: string, options: CompileOptions): Promise<void> {
  if (options.out !== undefined) return compileSite(context, path, options.out, options);
  if (options.fetchSources)
    throw new UsageError('--fetch-sources needs --out, since the document is printed without files.');
  if (options.signKey !== undefined || options.signFor !== undefined)
    throw new UsageError('Signing needs --out, since the signature is a file beside the document.');
  const loaded = await loadManifest(context, path, options, orgIdFromFolder(context.io, path));
  context.output.json(JSON.parse(agentCapabilities.render(viewOf(context, loaded, options))));
}

async function compileSite(context: Context, path: string, out: string, options: CompileOptions): Promise<void> {
  const { io, output } = context;
  const loaded = await loadWithFiles(context, path, options, orgIdFromFolder(io, path));
  const { manifest, counts, blobs } = loaded;
  const view = viewOf(context, loaded, options, textsOf(manifest, blobs));
  if (READERS[options.as](manifest.org_id) !== ANONYMOUS)
    output.note(`warning: This is the ${options.as} view, and a static site checks no token.`);

  const where = { publicUrl: siteUrl(context, manifest), isStaticSite: true, month: monthOf(new Date()) };
  const site = renderSite(view, where, blobs);
  const signed = await signSite(io, site, manifest, options);
  const { files, warnings } = writeSite(new SiteFolder(io.cwd, out), site);
  output.note([...signed, ...warnings.map((warning) => `warning: ${warning}`)]);
  output.result({ org_id: manifest.org_id, counts, files }, files);
}

function viewOf(
  { output }: Context,
  { manifest, counts }: LoadedManifest,
  options: CompileOptions,
  texts?: Domain['texts'],
): View {
  output.note(countLines(counts));
  const visible = viewFor(READERS[options.as](manifest.org_id), { manifest, hosts: manifest.hosts, texts });
  if (!visible)
    output.note('The document is empty because nothing is public; a registry would answer 401. Try --as internal.');
  return visible ?? emptyView(manifest);
}

function emptyView({ org_id }: Manifest): View {
  return { org_id, hosts: [], supported_protocols: [], entries: [] };
}

/** Where links point. With no registry, the site itself is all there is. */
function siteUrl({ io, output }: Context, { hosts: [host] }: Manifest): string {
  const url = setting(io.env, 'FRONTDESK_PUBLIC_URL')?.replace(/\/+$/, '') ?? (host && `https://${host}`);
  if (!url) output.note(`warning: Links point at ${DEFAULT_URL}. Give the site's own address with --host.`);
  return url ?? DEFAULT_URL;
}
