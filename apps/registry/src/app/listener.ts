import { once } from 'node:events';
import type { RequestListener, Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { Server as TlsServer } from 'node:tls';

const DRAIN_MS = 10_000;

interface ListenAddress {
  port: number;
  bind: string;
  /** The variable that chose the port. */
  setting: string;
}

/** An open port. It opens first, so that a taken port is reported at once, and holds requests until `serve`. */
export class Listener {
  private readonly held: Parameters<RequestListener>[] = [];

  private constructor(readonly server: Server) {
    server.on('request', (...exchange) => this.held.push(exchange));
  }

  static async open(server: Server, { port, bind, setting }: ListenAddress): Promise<Listener> {
    const listener = new Listener(server);
    try {
      await once(server.listen(port, bind), 'listening');
    } catch (error) {
      server.close();
      const { code } = error as NodeJS.ErrnoException;
      const reason = code === 'EADDRINUSE' ? 'the port is in use' : code;
      throw new Error(`Cannot listen on ${bind}:${port}: ${reason}. Change ${setting} or FRONTDESK_BIND.`, {
        cause: error,
      });
    }
    return listener;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Where a client on this machine reaches it. */
  get url(): string {
    const { address, port } = this.server.address() as AddressInfo;
    const host = address === '0.0.0.0' || address === '::' ? '127.0.0.1' : address;
    const scheme = this.server instanceof TlsServer ? 'https' : 'http';
    return `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  }

  serve(handler: RequestListener): void {
    this.server.removeAllListeners('request').on('request', handler);
    for (const exchange of this.held.splice(0)) handler(...exchange);
  }

  /** Stops accepting, and gives the requests under way a while to finish. */
  async close(): Promise<void> {
    for (const [, response] of this.held.splice(0)) response.destroy();
    const sweep = setInterval(() => this.server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => this.server.closeAllConnections(), DRAIN_MS);
    await new Promise((resolve) => this.server.close(resolve));
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}
