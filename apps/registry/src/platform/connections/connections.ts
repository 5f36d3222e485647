import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LOGGER, type Logger } from '../logging/logger.js';
import type { ProxiesConfig } from '../settings/proxy-config.js';
import { SETTINGS, type Settings } from '../settings/settings.js';
import { AddressList, clientAddress, plainAddress } from './addresses.js';
import { type ClientCertificate, unlessExpired, type Verdict } from './certificates/client-certificate.js';
import { certificatesIn } from './certificates/pem.js';
import { ForwardedCertificates } from './forwarded-certificates.js';
import { PeerCertificates } from './peer-certificates.js';
import { watchFiles } from './watched-files.js';

const CA_FILE = 'proxies.certificate.ca_file';

/** What is known about the other end of a connection, for as long as it lasts. */
interface Peer {
  isProxy: boolean;
  certificate: Verdict;
}

/** Who is at the other end of a request: the socket's own peer, or whoever a listed proxy says it speaks for. */
@Injectable()
export class Connections implements OnModuleDestroy {
  /** The headers that can change an answer, for `Vary`. */
  readonly varyHeaders: readonly string[];
  private readonly proxies: ProxiesConfig | undefined;
  private readonly proxyAddresses: AddressList;
  private readonly direct: PeerCertificates | undefined;
  private readonly forwarded: ForwardedCertificates | undefined;
  private readonly peers = new WeakMap<Socket, Peer>();
  private readonly stopWatching: (() => void) | undefined;

  constructor(@Inject(SETTINGS) { config: { tls, proxies } }: Settings, @Inject(LOGGER) log: Logger) {
    const forwarded = proxies?.certificate && new ForwardedCertificates(proxies.certificate);
    this.proxies = proxies;
    this.proxyAddresses = new AddressList(proxies?.addresses ?? []);
    this.direct = tls?.client_ca_file ? new PeerCertificates() : undefined;
    this.forwarded = forwarded;
    this.varyHeaders = [proxies?.host_header, forwarded?.header, forwarded?.companionHeader].filter(
      (name): name is string => name !== undefined && name !== 'host',
    );

    const caFile = proxies?.certificate?.ca_file;
    if (!forwarded || !caFile) return;
    this.stopWatching = watchFiles(
      { [CA_FILE]: caFile },
      ({ [CA_FILE]: pem = '' }) => forwarded.verifyAgainst(certificatesIn(CA_FILE, pem)),
      log,
    );
  }

  onModuleDestroy(): void {
    this.stopWatching?.();
  }

  certificateOf(request: IncomingMessage): ClientCertificate | { fault: string } | undefined {
    const { direct, forwarded } = this;
    if (!direct && !forwarded) return undefined;
    const peer = this.peerAt(request.socket);
    const own = unlessExpired(peer.certificate);
    if (peer.isProxy) {
      // A proxy's own certificate must be good, but it never stands for the caller.
      if (own && 'fault' in own) return { fault: `The proxy's connection was refused. ${own.fault}` };
      return unlessExpired(forwarded?.judge(request.headers));
    }
    if (forwarded && request.headers[forwarded.header] !== undefined) {
      return {
        fault: `The ${forwarded.header} header came from ${peerAddress(request)}, which is not a listed proxy.`,
      };
    }
    return own;
  }

  addressOf(request: IncomingMessage): string {
    const forwardedFor = this.fromProxy(request, this.proxies?.address_header);
    const peer = peerAddress(request);
    return forwardedFor ? clientAddress(peer, forwardedFor, this.proxyAddresses) : peer;
  }

  hostOf(request: IncomingMessage): string {
    const hosts = this.fromProxy(request, this.proxies?.host_header);
    // The last value is the one that our own proxy wrote.
    return hosts?.slice(hosts.lastIndexOf(',') + 1).trim() || (request.headers.host ?? '');
  }

  private fromProxy(request: IncomingMessage, header: string | undefined): string | undefined {
    const value = header === undefined ? undefined : request.headers[header];
    return typeof value === 'string' && this.peerAt(request.socket).isProxy ? value : undefined;
  }

  private peerAt(socket: Socket): Peer {
    let peer = this.peers.get(socket);
    if (!peer) {
      peer = { isProxy: this.proxyAddresses.has(socket.remoteAddress ?? ''), certificate: this.direct?.judge(socket) };
      this.peers.set(socket, peer);
    }
    return peer;
  }
}

function peerAddress(request: IncomingMessage): string {
  return plainAddress(request.socket.remoteAddress ?? '');
}
