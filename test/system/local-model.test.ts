import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DEFAULT_MODEL } from '../../apps/registry/src/platform/settings/embeddings-settings.js';
import { readSettings } from '../../apps/registry/src/platform/settings/settings.js';
import { openModel } from '../../apps/registry/src/search/embeddings/models/open-model.js';
import { createDatabase } from '../support/database.js';
import { startDesk } from '../support/desk.js';
import { scratchFolder } from '../support/embedded.js';
import { eventually, processesMatching } from '../support/processes.js';
import { modelDialler, REAL_MODEL } from '../support/real-model.js';

async function openDefault() {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  return (await openModel(readSettings(REAL_MODEL).embeddings as never, modelDialler(), stop.signal)).embedder;
}

it('answers a query ahead of documents, and gives a text one vector whatever goes with it', async () => {
  const embedder = await openDefault();
  const text = 'Refund a payment';
  const documents = embedder.embedDocuments([...Array(40).fill('Forecast the weather'), 'long '.repeat(900), text]);
  const query = embedder.embedQuery(text);

  expect(await Promise.race([documents.then(() => 'documents'), query.then(() => 'query')])).toBe('query');
  expect((await documents).at(-1)).toEqual(await query);
});

it('uses a folder, outlives a crash of the model, and leaves no process behind', async () => {
  await openDefault();
  const folder = scratchFolder();
  cpSync(join(REAL_MODEL.FRONTDESK_MODEL_DIR, DEFAULT_MODEL), folder, { recursive: true });
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  const desk = await startDesk({ FRONTDESK_EMBEDDINGS: folder, DATABASE_URL: database.url });
  onTestFinished(() => desk.stop());
  const tools = [
    { name: 'create_refund', description: 'Refund a card payment' },
    { name: 'forecast', description: "Tomorrow's weather" },
    { name: 'op_7', description: 'Runs it', examples: ['Book a table for dinner'] },
  ];
  await desk.publish('shop', { mcp_servers: { main: { endpoint: 'https://mcp.shop.internal/mcp', tools } } });
  const best = async (q: string) =>
    (await desk.admin('GET', `/v1/search?q=${encodeURIComponent(`kind:tool ${q}`)}`)).json.results[0]?.name;

  await eventually(async () => expect(await best('give the customer their money back')).toBe('create_refund'));
  expect(await best('restaurant reservation')).toBe('op_7');
  expect(await best('photosynthesis in ferns')).toBeUndefined();

  const [model] = processesMatching(folder);
  process.kill(model.pid, 'SIGKILL');
  await eventually(async () => expect(await best('is it going to rain')).toBe('forecast'));

  await desk.stop();
  await eventually(() => expect(processesMatching(folder)).toEqual([]));
});
