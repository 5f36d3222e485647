// The yardstick: `node:http` sending fixed bytes and headers, and doing nothing else.
import { createServer } from 'node:http';

process.once('message', ({ headers, text }) => {
  const body = Buffer.from(text);
  const server = createServer({ keepAliveTimeout: 72_000 }, (_, response) =>
    response.writeHead(200, headers).end(body),
  );
  server.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.once('disconnect', () => process.exit());
});
