import type { Command } from 'commander';
import { parseOrgId, parsePositive, parseWholeNumber } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { printPublication } from '../shared/terminal/publication.js';

interface RollbackOptions {
  allowBreaking?: boolean;
  ifMatch?: number;
}

export function addRollback(program: Command, context: Context): void {
  program
    .command('rollback')
    .description("Publish an earlier revision's content as a new revision")
    .argument('<org_id>', 'the domain', parseOrgId)
    .argument('<revision>', 'the revision to go back to', parsePositive)
    .option('--allow-breaking', "go ahead even if another domain's requires would be stranded")
    .option('--if-match <revision>', 'roll back only if this revision is live', parseWholeNumber)
    .addHelpText('after', examples('rollback payments 6', 'rollback payments 6 --if-match 7'))
    .action(async (orgId: string, revision: number, { allowBreaking, ifMatch }: RollbackOptions) => {
      const publication = await connect(context).revisions.rollback(orgId, {
        revision,
        allow_breaking: allowBreaking,
        ifMatch,
      });
      printPublication(context.output, publication);
    });
}
