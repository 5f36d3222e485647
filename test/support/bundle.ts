import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { recordingServer, workspace } from './cli.js';

export const skill = (name: string) => `---\nname: ${name}\ndescription: Does ${name}.\n---\nSteps.\n`;

/** A workspace whose `publish` goes to a server that has no file yet, and tells what was sent. */
export async function bundling(yaml: string, files: Parameters<typeof workspace>[0] = {}) {
  const publication = { org_id: 'pay', revision: 1, digest: 'd', hosts: [], changes: [], stranded: [], warnings: [] };
  const server = await recordingServer((_, { method, body }) => (method === 'POST' ? JSON.parse(body) : publication));
  const manifest = `org_id: pay\nvisibility: public\n${yaml}\n`;
  const folder = workspace({ 'library.yaml': manifest, ...files }, { FRONTDESK_URL: server.url });

  function link(path: string, target: string) {
    mkdirSync(dirname(join(folder.cwd, path)), { recursive: true });
    symlinkSync(target, join(folder.cwd, path));
  }

  async function publish(flags = '', options: Parameters<typeof folder.cli>[1] = {}) {
    server.requests.length = 0;
    const run = await folder.cli(`publish --json ${flags}`.trim(), options);
    const body = server.requests.at(-1)?.body ?? '';
    const listed: Record<string, any[]> = JSON.parse(body || '{}').files ?? {};
    const paths = Object.fromEntries(
      Object.entries(listed).map(([entry, own]) => [entry, own.map(({ path }) => path)]),
    );
    const faults: any[] = run.json().faults ?? run.json().warnings ?? [];
    // The readers' remarks on the files are not what these tests are about.
    const codes = faults.filter(({ file }) => /library\.yaml$|stdin/.test(file)).map(({ code }) => code);
    return { ...run, body, listed, paths, faults, codes };
  }
  return { ...folder, manifest, link, publish };
}
