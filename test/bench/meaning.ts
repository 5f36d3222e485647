import { readFileSync } from 'node:fs';
import { Agent, get } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Capability } from '#manifest';
import { blend, DocSet, FUSION_DEPTH, quantise, VectorIndex } from '#search';
import type { LocalModelSettings } from '../../apps/registry/src/platform/settings/embeddings-settings.js';
import { readSettings } from '../../apps/registry/src/platform/settings/settings.js';
import { contentHashOf } from '../../apps/registry/src/search/embeddings/document-groups.js';
import { type Model, openModel } from '../../apps/registry/src/search/embeddings/models/open-model.js';
import { PAGE_ROWS, VectorStore } from '../../apps/registry/src/search/embeddings/vector-store.js';
import { modelDialler, REAL_MODEL } from '../support/real-model.js';
import { readSet, syntheticTools, timingQueries } from '../support/search-eval.js';
import { spawnService } from '../support/service-process.js';
import { query } from '../support/sql.js';
import { type Lab, peakMegabytes } from './lab.js';
import { type Figure, median, progress, timed, whole } from './report.js';

const TOOLS = 100_000;
/** The service embeds these itself, and every domain and server, so that its peak memory includes that work. */
const UNSEEDED = 1000;
const WARM_UP = 50;
const RECALL_QUERIES = 50;

export async function meaning(lab: Lab): Promise<Figure[]> {
  const { url } = await lab.databaseWithTools(TOOLS);
  const stop = new AbortController();
  lab.own({ stop: async () => stop.abort() });
  const model = await openModel(readSettings(REAL_MODEL).embeddings as LocalModelSettings, modelDialler(), stop.signal);
  const recall = await recallOf(model, await seed(url, model));

  progress('Waiting for the service to embed the rest');
  const service = lab.own(await spawnService({ DATABASE_URL: url, ...REAL_MODEL }));
  const agent = new Agent({ keepAlive: true });
  const search = (q: string) =>
    new Promise<{ mode: string; notice?: string }>((resolve, reject) => {
      const address = `${service.url}/v1/search?q=${encodeURIComponent(q)}`;
      get(address, { agent }, (response) => resolve(json(response) as never)).on('error', reject);
    });
  for (let notice; (notice = (await search('ready')).notice); await sleep(1000)) {
    if (notice.includes('unavailable')) throw new Error(notice);
    const [{ count }] = await query(url, 'SELECT count(*) FROM embeddings');
    if (Number(count) > TOOLS * 1.2) throw new Error('The service does not use the seeded vectors');
  }

  // No query comes twice, so none is answered from the cache of query vectors.
  const warmUp = readSet('toole').queries.slice(-WARM_UP);
  const queries = [...new Set([...warmUp.map((one) => one.query), ...timingQueries()])];
  const [alone, searched]: number[][] = [[], []];
  for (const text of queries) {
    alone.push(await timed(() => model.embedder.embedQuery(text)));
    const full = async () => {
      const { mode, notice } = await search(text);
      if (mode !== 'hybrid') throw new Error(`${text}: ${notice}`);
    };
    searched.push(await timed(full));
  }
  const [aloneMs, searchedMs] = [alone, searched].map((times) => median(times.slice(WARM_UP)));
  const own = peakMegabytes(service.pid);
  const children = childrenOf(service.pid).reduce((sum, pid) => sum + peakMegabytes(pid), 0);
  agent.destroy();
  await lab.stopServers();

  return [
    {
      measure: 'Query with embeddings at 100,000 tools over HTTP, against embedding it alone',
      value: searchedMs / aloneMs,
      detail: `medians of ${searchedMs.toFixed(2)} and ${aloneMs.toFixed(2)} ms`,
      atMost: 3,
    },
    {
      measure: 'Peak memory with 100,000 tools and embeddings, MB',
      value: own + children,
      detail: `${whole(own)} for the service, ${whole(children)} for the model's process`,
      atMost: 1000,
    },
    {
      measure: "Share of an exact scan's 10 closest that the quick scan finds, at 100,000 tools",
      value: recall,
      detail: `${RECALL_QUERIES} queries`,
    },
  ];
}

/**
 * Stores the tools' vectors as an earlier run of the service would have. Embedding them all takes a quarter of an
 * hour, so each is the mean of the model's vectors for the two descriptions that the tool was put together from.
 */
async function seed(url: string, model: Model) {
  progress('Seeding vectors');
  const texts = [...new Set([...readSet('toole').tools, ...readSet('bfcl').tools].map((tool) => tool.description))];
  const vectors = await model.embedder.embedDocuments(texts);
  const known = new Map(texts.map((text, index) => [text, vectors[index]]));
  const partsOf = (text: string) => {
    for (let at = text.indexOf(' '); at >= 0; at = text.indexOf(' ', at + 1)) {
      const first = known.get(text.slice(0, at));
      const second = first && known.get(text.slice(at + 1));
      if (second) return [first, second];
    }
    throw new Error(`Not two descriptions: ${text}`);
  };

  const rows = syntheticTools(TOOLS).map(({ name, description, inputSchema }): [string, Int8Array] => [
    contentHashOf({ name, description, input_schema: inputSchema } as Capability),
    quantise(blend(partsOf(description), [1, 1])),
  ]);
  const pool = new pg.Pool({ connectionString: url });
  const store = new VectorStore(pool, model.id);
  for (let at = UNSEEDED; at < TOOLS; at += PAGE_ROWS) await store.save(new Map(rows.slice(at, at + PAGE_ROWS)));
  await pool.end();
  return rows.map(([, code]) => code);
}

async function recallOf(model: Model, codes: Int8Array[]) {
  const index = new VectorIndex(model.dimensions);
  const all = new DocSet();
  for (const [doc, code] of codes.entries()) {
    index.set(doc, code);
    all.add(doc);
  }
  const queries = timingQueries();
  let found = 0;
  for (const text of queries.filter((_, at) => at % (queries.length / RECALL_QUERIES) === 0)) {
    const closeness = index.closenessTo(await model.embedder.embedQuery(text));
    const tenth = Float64Array.from(codes.keys(), (doc) => closeness.of(doc)!)
      .toSorted()
      .at(-10)!;
    found += Math.min(10, closeness.nearest(all, FUSION_DEPTH).filter(({ score }) => score >= tenth).length);
  }
  return found / 10 / RECALL_QUERIES;
}

function childrenOf(pid: number) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim().split(' ').map(Number);
}
