import { Body, Controller, Get, Param, Post, Put, Query, Res } from '@nestjs/common';
import { ApiParam } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import * as api from '#client/schemas';
import type { Caller } from '#manifest';
import { Access, CurrentCaller } from '../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../platform/http/audit-context.js';
import { Operation } from '../platform/http/operation.js';
import { OrgId } from '../platform/http/org-id.js';
import { RateLimited } from '../platform/rate-limits/rate-limiter.js';
import { ConversationsService } from './conversations.service.js';
import { MessagesService } from './messages.service.js';

@Controller('v1')
export class ConversationsController {
  constructor(
    private readonly conversations: ConversationsService,
    private readonly messages: MessagesService,
  ) {}

  @Post('domains/:org_id/messages')
  @Access('member')
  @Writes('message.send')
  @Operation('Send another team an interagent/v1 message', { 200: api.sentMessage, 201: api.sentMessage })
  async send(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Body({ schema: api.newMessage }) message: api.NewMessage,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<api.SentMessage> {
    const sent = await this.messages.send(context, orgId, message);
    if (sent.created) reply.status(201);
    return sent;
  }

  @Get('domains/:org_id/conversations')
  @Access('member')
  @Operation("List a team's conversations, newest first", { 200: api.conversationList })
  list(
    @OrgId() orgId: string,
    @Query({ schema: api.conversationsQuery }) query: api.ConversationsQuery,
  ): Promise<api.ConversationList> {
    return this.conversations.list(orgId, query);
  }

  @Get('domains/:org_id/conversations/:id')
  @Access('member')
  @ApiParam({ name: 'org_id', type: String })
  @Operation("Read a team's conversation in turn order", { 200: api.conversationPage })
  get(
    @CurrentCaller() caller: Caller,
    @Param('id', { schema: api.label }) id: string,
    @Query({ schema: api.messagesQuery }) page: api.PageQuery,
  ): Promise<api.ConversationPage> {
    return this.conversations.get(caller, id, page);
  }

  @Put('domains/:org_id/conversations/:id/consent')
  @Access('member')
  @Writes('conversation.share')
  @Operation("Give or withdraw a team's consent to sharing a conversation", { 200: api.conversationSummary })
  share(
    @CurrentAuditContext() context: AuditContext,
    @OrgId() orgId: string,
    @Param('id', { schema: api.label }) id: string,
    @Body({ schema: api.conversationConsent }) { share }: api.ConversationConsent,
  ): Promise<api.ConversationSummary> {
    return this.conversations.share(context, orgId, id, share);
  }

  @Get('conversations')
  @Access('viewer')
  @RateLimited()
  @Operation('List the shared conversations between domains that the caller can see', { 200: api.conversationList })
  listShared(
    @CurrentCaller() caller: Caller,
    @Query({ schema: api.sharedConversationsQuery }) query: api.SharedConversationsQuery,
  ): Promise<api.ConversationList> {
    return this.conversations.listShared(caller, query);
  }

  @Get('conversations/:id')
  @Access('viewer')
  @RateLimited()
  @Operation("Read a conversation that is shared, or that is the caller's own", { 200: api.conversationPage })
  getShared(
    @CurrentCaller() caller: Caller,
    @Param('id', { schema: api.label }) id: string,
    @Query({ schema: api.messagesQuery }) page: api.PageQuery,
  ): Promise<api.ConversationPage> {
    return this.conversations.get(caller, id, page);
  }
}
