// Prints the JSON Schema of the configuration file that the build in the working directory accepts. FRONTDESK_CONFIG
// must name a file with an unknown key: Zod then hands the whole schema to the function that words the refusal.
import { pathToFileURL } from 'node:url';

const { z } = await import(pathToFileURL('node_modules/zod/index.js'));
const { startRegistry } = await import(pathToFileURL('dist/apps/registry/src/index.js'));

let schema;
z.config({ customError: (issue) => void (issue.code === 'unrecognized_keys' && (schema = issue.inst)) });
const refusal = await startRegistry(process.env).then((registry) => registry.stop(), String);
if (!schema) throw new Error(`The unknown key was not refused: ${refusal}`);

// A list that is wrapped in `preprocess` has its keys on the output side.
const sides = ['input', 'output'].map((io) => z.toJSONSchema(schema, { io, unrepresentable: 'any' }));
console.log(JSON.stringify({ anyOf: sides }));
