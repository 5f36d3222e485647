import { Body, Controller, Delete, Get, HttpCode, Param, Post, Res } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import { Access } from '../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../platform/http/audit-context.js';
import { Operation } from '../platform/http/operation.js';
import { PeersService } from './peers.service.js';

@Controller('v1/peers')
export class PeersController {
  constructor(private readonly peers: PeersService) {}

  @Get()
  @Access('admin')
  @Operation('List the catalogs that this registry follows', { 200: api.peerList })
  list(): api.PeerList {
    return this.peers.list();
  }

  @Post()
  @Access('admin')
  @Writes('peer.add')
  @Operation('Follow another catalog', { 200: api.peer, 201: api.peer })
  async add(
    @CurrentAuditContext() context: AuditContext,
    @Body({ schema: api.newPeer }) fields: api.PeerFields,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.Peer> {
    const { peer, created } = await this.peers.add(context, fields);
    reply.status(created ? 201 : 200);
    return peer;
  }

  @Delete(':name')
  @Access('admin')
  @Writes('peer.remove')
  @Operation('Stop following a peer, and remove its entries', { 204: null })
  remove(
    @CurrentAuditContext() context: AuditContext,
    @Param('name', { schema: api.peerName }) name: string,
  ): Promise<void> {
    return this.peers.remove(context, name);
  }

  @Post(':name/sync')
  @HttpCode(200)
  @Access('admin')
  @Writes('peer.sync')
  @Operation('Read a peer now', { 200: api.peerSync })
  sync(
    @CurrentAuditContext() context: AuditContext,
    @Param('name', { schema: api.peerName }) name: string,
  ): Promise<api.PeerSync> {
    return this.peers.sync(context, name);
  }
}
