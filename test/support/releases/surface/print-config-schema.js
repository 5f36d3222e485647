// Prints the JSON Schemas with which the build in the working directory refuses the unknown keys in FRONTDESK_CONFIG,
// each under that key. No build exports them, but Zod hands a schema to the function that words its refusal.
import { pathToFileURL } from 'node:url';

const { z } = await import(pathToFileURL('node_modules/zod/index.js'));
const { startRegistry } = await import(pathToFileURL('dist/apps/registry/src/index.js'));

// A list that is wrapped in `preprocess` has its keys on the output side.
const bothSidesOf = (schema) => ['input', 'output'].map((io) => z.toJSONSchema(schema, { io, unrepresentable: 'any' }));

const schemas = {};
z.config({
  customError({ code, keys, inst }) {
    if (code === 'unrecognized_keys') schemas[keys[0]] = { anyOf: bothSidesOf(inst) };
  },
});
await startRegistry(process.env).then(
  (registry) => registry.stop(),
  () => {},
);
console.log(JSON.stringify(schemas));
