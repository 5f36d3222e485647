// Preloaded into a server that would listen on every address. It gets a free loopback port, and prints it.
import { Server } from 'node:net';

const { listen } = Server.prototype;
Server.prototype.listen = function () {
  return listen.call(this, 0, '127.0.0.1', () => console.log(JSON.stringify(this.address())));
};
