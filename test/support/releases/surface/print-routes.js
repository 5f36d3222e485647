// Preloaded into `frontdesk serve`. Logs each route that Fastify is given, whether or not /openapi.json has it.
import { subscribe } from 'node:diagnostics_channel';

subscribe('fastify.initialization', ({ fastify }) => {
  fastify.addHook('onRoute', ({ method, url }) => {
    for (const each of [method].flat()) console.log(JSON.stringify({ declared_route: `${each} ${url}` }));
  });
});
