import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PrismaPg } from '@prisma/adapter-pg';
import { ColumnTypeEnum, bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils';
import * as bindings from '@prisma/schema-engine-wasm/schema_engine_bg';
import pg from 'pg';

const { CHAR, TEXT } = pg.types.builtins;

loadEngine();

/**
 * Compares a database with a Prisma schema, using the WebAssembly build of Prisma's engine.
 * @param {string} databaseUrl
 * @param {string} schema the text of a schema.prisma
 * @returns {Promise<string>} the SQL that takes the database to the schema; empty when they agree
 */
export async function diffAgainstSchema(databaseUrl, schema) {
  const pool = new pg.Pool({ connectionString: databaseUrl });
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(catalogAdapter(pool));
    const engine = await bindings.SchemaEngine.new({ datamodels: [['schema.prisma', schema]] }, () => {}, adapter);
    const files = [{ path: 'schema.prisma', content: schema }];
    const { exitCode, stdout } = await engine.diff({
      from: { tag: 'schemaDatasource', files, configDir: '.' },
      to: { tag: 'schemaDatamodel', files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === 0 ? '' : String(stdout);
  } finally {
    await pool.end();
  }
}

/**
 * The engine reads Postgres's catalog, whose one-letter "char" columns the stock adapter rejects. This one slips
 * them past as text, then gives them the type that the engine expects.
 * @param {pg.Pool} pool
 * @returns {PrismaPg}
 */
function catalogAdapter(pool) {
  const charColumns = new Set();
  const query = pool.query.bind(pool);
  /** @type {(config: pg.QueryConfig, values?: unknown[]) => Promise<pg.QueryResult>} */
  const queryAsText = async (config, values) => {
    const result = await query(config, values);
    for (const field of result.fields.filter(({ dataTypeID }) => dataTypeID === CHAR)) {
      charColumns.add(field.name);
      field.dataTypeID = TEXT;
    }
    return result;
  };

  const factory = new PrismaPg(Object.assign(pool, { query: queryAsText }), { schema: 'public' });
  const connect = factory.connect.bind(factory);
  factory.connect = async () => {
    const adapter = await connect();
    const queryRaw = adapter.queryRaw.bind(adapter);
    adapter.queryRaw = async (sql) => {
      charColumns.clear();
      const result = await queryRaw(sql);
      for (const [index, name] of result.columnNames.entries()) {
        if (charColumns.has(name)) result.columnTypes[index] = ColumnTypeEnum.Character;
      }
      return result;
    };
    return adapter;
  };
  return factory;
}

/**
 * The package's entry point imports the .wasm file as a module, which Node 20 cannot do.
 * @returns {void}
 */
function loadEngine() {
  const path = createRequire(import.meta.url)
    .resolve('@prisma/schema-engine-wasm')
    .replace(/\.js$/, '_bg.wasm');
  // Node's type declarations leave WebAssembly out.
  const { Instance, Module } = Reflect.get(globalThis, 'WebAssembly');
  const { exports } = new Instance(new Module(readFileSync(path)), { './schema_engine_bg.js': bindings });
  bindings.__wbg_set_wasm(exports);
  exports.__wbindgen_start();
}
