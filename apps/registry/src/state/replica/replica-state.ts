import type { ServerResponse } from 'node:http';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { AGE_HEADER } from '../../platform/http/cors.js';
import { ChangeFollower } from '../change-log/change-follower.js';

const CHECK_MS = 200;

/** Whether this replica is cut off or about to stop, and what its replies say of that. */
@Injectable()
export class ReplicaState implements OnModuleDestroy {
  /** Computed ahead of time, so that a request to a healthy replica tests only this. */
  isHealthy = false;
  private draining = false;
  private readonly checks = setInterval(() => this.check(), CHECK_MS).unref();

  constructor(private readonly follower: ChangeFollower) {}

  get isDraining(): boolean {
    return this.draining;
  }

  get hasCatalog(): boolean {
    return this.isHealthy || this.follower.health.loaded;
  }

  drain(): void {
    this.draining = true;
    this.check();
  }

  mark(response: ServerResponse): void {
    const { loaded, connected, ageSeconds } = this.follower.health;
    if (loaded && !connected) response.setHeader(AGE_HEADER, ageSeconds);
    // The client then takes its next request elsewhere, and not to a connection that is being closed.
    if (this.draining) response.setHeader('Connection', 'close');
  }

  onModuleDestroy(): void {
    clearInterval(this.checks);
  }

  private check(): void {
    this.isHealthy = !this.draining && this.follower.health.connected;
  }
}
