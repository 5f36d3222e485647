import { PROBLEMS } from '../../apps/registry/src/platform/errors/frontdesk-error.js';
import { code, table } from './markdown.js';

export function errorsPage(): string[] {
  return [
    '# Error codes',
    `The API refuses with an RFC 9457 problem document. Branch on its \`code\`: \`detail\` is for people, and
\`request_id\` finds the log line. The MCP Registry API and ARD use their own error shapes.`,
    table(
      ['Code', 'Status', 'Meaning'],
      Object.entries(PROBLEMS).map(([name, problem]) => [
        code(name),
        String(problem.status),
        'meaning' in problem ? problem.meaning : problem.title,
      ]),
    ),
  ];
}
