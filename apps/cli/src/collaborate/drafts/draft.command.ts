import { type Command, InvalidArgumentError } from 'commander';
import type { DraftDetail } from '#client';
import { DEFAULT_DRAFT, draftName } from '#client/schemas';
import { parseOrgId, parsePositive, parseVisibility } from '../../shared/arguments.js';
import { connect } from '../../shared/connection/connection.js';
import { DEFAULT_FILE, FILE_HELP } from '../../shared/manifest/load.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { printPublication } from '../../shared/terminal/publication.js';
import { draftLines, draftListLines, warningLines } from './draft-lines.js';
import { readFields } from './fields.js';
import { patch, type PatchOptions } from './patch.js';

interface DraftOptions {
  draft: string;
  tool?: string;
  from?: string;
  ifVersion?: number;
  allowBreaking?: boolean;
  failOnBreaking?: boolean;
}

const ENTRY_HELP = 'kind:name, such as mcp:billing or skill:refund';

export function addDraft(program: Command, context: Context): void {
  const { output } = context;
  const group = program
    .command('draft')
    .description("Edit a domain's entries before they go live, and bring the edits into git")
    .addHelpText('after', examples('draft set payments skill:refund "description=Refund a payment."', 'draft patch'));
  const named = (name: string): Command =>
    group.command(name).option('--draft <name>', 'which draft', parseDraftName, DEFAULT_DRAFT);
  const about = (name: string): Command => named(name).argument('<org_id>', 'the domain', parseOrgId);
  const print = (detail: DraftDetail): void => {
    output.note(warningLines(detail.warnings));
    output.result(detail, draftLines(detail));
  };

  group
    .command('list')
    .description('List open and lately published drafts')
    .argument('<org_id>', 'the domain', parseOrgId)
    .addHelpText('after', examples('draft list payments'))
    .action(async (orgId: string) => {
      const list = await connect(context).drafts.list(orgId);
      output.result(list, draftListLines(orgId, list));
    });
  about('show')
    .description('Show what publishing a draft would change')
    .addHelpText('after', examples('draft show payments --draft refunds'))
    .action(async (orgId: string, { draft }: DraftOptions) => print(await connect(context).drafts.get(orgId, draft)));
  about('set')
    .description('Create or edit an entry or a tool')
    .argument('<entry>', ENTRY_HELP)
    .argument('[key=value...]', 'key=text, key:=YAML for a list or a map, or key= to remove it')
    .option('--tool <name>', 'one tool of that server')
    .option('--from <file>', 'a YAML or JSON map of keys, or - for stdin')
    .addHelpText(
      'after',
      examples('draft set payments mcp:billing --tool refund "description=Refund it." tags:=[money]'),
    )
    .action(async (orgId: string, entry: string, pairs: string[], { draft, tool, from }: DraftOptions) => {
      const fields = await readFields(context.io, pairs, from);
      print(await connect(context).drafts.update(orgId, draft, { entry, tool, fields }));
    });
  about('remove')
    .description('Remove an entry or a tool')
    .argument('<entry>', ENTRY_HELP)
    .option('--tool <name>', 'one tool of that server')
    .addHelpText('after', examples('draft remove payments skill:refund'))
    .action(async (orgId: string, entry: string, { draft, tool }: DraftOptions) =>
      print(await connect(context).drafts.deleteEntry(orgId, draft, { entry, tool })),
    );
  about('discard')
    .description('Drop a draft, or its edit of one entry')
    .argument('[entry]', ENTRY_HELP)
    .addHelpText('after', examples('draft discard payments', 'draft discard payments skill:refund'))
    .action(async (orgId: string, entry: string | undefined, { draft }: DraftOptions) => {
      await connect(context).drafts.delete(orgId, draft, { entry });
      const what = entry === undefined ? 'the draft' : `the edit of ${entry} in the draft`;
      output.result({ org_id: orgId, name: draft, entry, discarded: true }, [`Discarded ${what} ${draft}.`]);
    });
  named('patch')
    .description("Print a draft's edits as a patch for library.yaml, also after it was published")
    .argument('[file]', FILE_HELP)
    .option('--write', 'change the file instead')
    .option('--revision <number>', 'only the draft that was published as this revision', parsePositive)
    .option('--org-id <id>', "the domain, instead of the file's org_id", parseOrgId)
    .option('--visibility <level>', 'the default for entries, if publishing overrides it', parseVisibility)
    .addHelpText('after', examples('draft patch --write', 'draft patch teams/payments/library.yaml --draft refunds'))
    .action((file: string | undefined, options: PatchOptions) => patch(context, file ?? DEFAULT_FILE, options));
  about('publish')
    .description('Make a draft the live revision')
    .option('--allow-breaking', "go ahead even if another domain's requires would be stranded")
    .option('--fail-on-breaking', 'refuse any breaking change')
    .option('--if-version <number>', 'publish only if the draft is still at this version', parsePositive)
    .addHelpText('after', examples('draft publish payments'))
    .action(async (orgId: string, { draft, ifVersion, allowBreaking, failOnBreaking }: DraftOptions) => {
      const request = { version: ifVersion, allow_breaking: allowBreaking, fail_on_breaking: failOnBreaking };
      const publication = await connect(context).drafts.publish(orgId, draft, request);
      printPublication(output, publication);
      output.note([...warningLines(publication.warnings), publication.note]);
    });
}

function parseDraftName(text: string): string {
  const { error } = draftName.safeParse(text);
  if (error) throw new InvalidArgumentError(`It ${error.issues[0]!.message}.`);
  return text;
}
