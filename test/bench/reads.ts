import { deepStrictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DOCUMENT } from '../support/api.js';
import { type Reply, send } from '../support/http.js';
import { startNginx } from '../support/nginx.js';
import { hostOf } from './fixtures.js';
import { inParallel, type Lab, ON_SERVER_CORE } from './lab.js';
import { compareRates, type Figure } from './report.js';
import { sideBySide } from './wrk.js';

export async function reads(lab: Lab): Promise<Figure[]> {
  const small = await lab.serviceWith(10, {}, ON_SERVER_CORE);
  const large = await lab.serviceWith(10_000, {}, ON_SERVER_CORE);
  await inParallel(10_000, (team) => large.call('GET', DOCUMENT, { host: hostOf(team) }));
  const sample = await small.call('GET', DOCUMENT, { host: hostOf(0) });

  const rates = await sideBySide({
    nginx: { url: await nginxServing(lab, sample), hosts: 10 },
    bare: { url: await bareServing(lab, sample), hosts: 10 },
    small: { url: small.url, hosts: 10 },
  });
  // Apart from the yardsticks, whose turns would only push the documents out of the processor's cache.
  const sizes = await sideBySide({ small: { url: small.url, hosts: 10 }, large: { url: large.url, hosts: 10_000 } });
  return [
    { measure: 'Reads, against bare `node:http`', ...compareRates(rates.small, rates.bare), atLeast: 0.85 },
    { measure: 'Reads, against nginx', ...compareRates(rates.small, rates.nginx) },
    { measure: 'Reads over 10,000 domains, against 10', ...compareRates(sizes.large, sizes.small), atLeast: 0.9 },
  ];
}

async function bareServing(lab: Lab, sample: Reply) {
  const { date: _date, connection: _connection, 'keep-alive': _keepAlive, ...headers } = sample.headers;
  const [command, ...args] = [...ON_SERVER_CORE, process.execPath, new URL('bare-server.js', import.meta.url).pathname];
  const child = spawn(command, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  lab.own({ stop: async () => child.disconnect() });
  child.send({ headers: Object.entries(headers).flat(), text: sample.text });
  const [port] = await once(child, 'message');

  const url = `http://127.0.0.1:${port}`;
  const reply = await send(url + DOCUMENT);
  deepStrictEqual([reply.text, { ...reply.headers, date: '' }], [sample.text, { ...sample.headers, date: '' }]);
  return url;
}

async function nginxServing(lab: Lab, sample: Reply) {
  const nginx = await startNginx((port, folder) => {
    writeFileSync(join(folder, 'document.json'), sample.bytes);
    return `open_file_cache max=10; keepalive_requests 1000000; default_type application/json;
      server { listen 127.0.0.1:${port}; location = ${DOCUMENT} { alias ${folder}/document.json; } }`;
  }, ON_SERVER_CORE);
  const url = `http://127.0.0.1:${lab.own(nginx).port}`;
  deepStrictEqual((await send(url + DOCUMENT)).text, sample.text);
  return url;
}
