import { Inject, Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import type { ProtectedHeaderParameters } from 'jose';
import { decodeProtectedHeader } from 'jose/decode/protected_header';
import { decodeJwt } from 'jose/jwt/decode';
import { Dialler } from '#outbound';
import { LOGGER, type Logger } from '../../platform/logging/logger.js';
import { completeIssuer, type IssuerConfig } from '../../platform/settings/issuer-config.js';
import { workloadEntry } from '../../platform/settings/issuer-entry.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { KeySet } from './key-set.js';
import { TokenIssuer } from './token-issuer.js';
import { refused } from './token-refusal.js';
import type { VerifiedToken } from './verified-token.js';

/** Hands each JWT to the issuer that it names. */
@Injectable()
export class JwtVerifier implements OnModuleInit, OnApplicationShutdown {
  private readonly configured = new Map<string, TokenIssuer>();
  private readonly workloads = new Map<string, TokenIssuer>();
  private keyChanges = 0;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(LOGGER) private readonly log: Logger,
    private readonly dialler: Dialler,
  ) {
    for (const config of settings.config.issuers) this.configured.set(config.issuer, this.open(config));
  }

  /** Rises when an issuer's keys change or lapse. */
  get keysVersion(): number {
    return this.keyChanges;
  }

  onModuleInit(): void {
    // Not awaited: an issuer that is down must not hold up the start.
    for (const { keys } of this.configured.values()) void keys.refresh();
  }

  onApplicationShutdown(): void {
    for (const { keys } of [...this.configured.values(), ...this.workloads.values()]) keys.stop();
  }

  async verify(token: string, isTrustedWorkloadIssuer: (issuer: string) => boolean): Promise<VerifiedToken> {
    const { header, iss } = peek(token);
    const issuer = this.configured.get(iss) ?? this.workloadIssuer(iss, isTrustedWorkloadIssuer);
    if (!issuer) throw refused("The token's issuer is not known here.");
    return { ...(await issuer.verify(token, header)), configured: this.configured.has(iss) };
  }

  private workloadIssuer(iss: string, isTrusted: (issuer: string) => boolean): TokenIssuer | undefined {
    if (!isTrusted(iss)) return undefined;
    const entry = this.workloads.has(iss) ? undefined : workloadEntry(iss);
    if (entry) {
      const issuer = this.open(completeIssuer(entry), () => isTrusted(iss) || this.forget(iss));
      this.workloads.set(iss, issuer);
    }
    return this.workloads.get(iss);
  }

  private forget(iss: string): false {
    this.workloads.get(iss)?.keys.stop();
    this.workloads.delete(iss);
    return false;
  }

  private open(config: IssuerConfig, isWanted = (): boolean => true): TokenIssuer {
    const { log, dialler } = this;
    const keys = new KeySet(config, { log, dialler, onChange: () => this.keyChanges++, isWanted });
    return new TokenIssuer(config, keys, this.settings.publicUrl);
  }
}

/** Decodes a token without verifying it, only to choose the issuer and the key. */
function peek(token: string): { header: ProtectedHeaderParameters; iss: string } {
  try {
    const { iss } = decodeJwt(token);
    return { header: decodeProtectedHeader(token), iss: typeof iss === 'string' ? iss : '' };
  } catch {
    throw refused('The token is not a well-formed JWT.');
  }
}
