import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import * as api from '#client/schemas';
import { Access } from '../../platform/http/access.js';
import { type AuditContext, CurrentAuditContext, Writes } from '../../platform/http/audit-context.js';
import { Operation } from '../../platform/http/operation.js';
import { WebhooksService } from './webhooks.service.js';

const Id = (): ParameterDecorator => Param('id', { schema: api.label });

@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: WebhooksService) {}

  @Get()
  @Access('admin')
  @Operation('List webhooks, oldest first', { 200: api.webhookList })
  list(@Query({ schema: api.pageQuery }) page: api.PageQuery): Promise<api.WebhookList> {
    return this.webhooks.list(page);
  }

  @Post()
  @Access('admin')
  @Writes('webhook.create')
  @Operation('Create a webhook', { 201: api.webhookWithSecret })
  create(
    @CurrentAuditContext() context: AuditContext,
    @Body({ schema: api.newWebhook }) webhook: api.WebhookSettings,
  ): Promise<api.WebhookWithSecret> {
    return this.webhooks.create(context, webhook);
  }

  @Delete(':id')
  @Access('admin')
  @Writes('webhook.delete')
  @Operation('Delete a webhook and its delivery log', { 204: null })
  delete(@CurrentAuditContext() context: AuditContext, @Id() id: string): Promise<void> {
    return this.webhooks.delete(context, id);
  }

  @Post(':id/rotate')
  @Access('admin')
  @Writes('webhook.rotate')
  @Operation('Give a webhook a new secret. The one before also signs for a day.', { 200: api.webhookWithSecret })
  rotate(@CurrentAuditContext() context: AuditContext, @Id() id: string): Promise<api.WebhookWithSecret> {
    return this.webhooks.rotate(context, id);
  }

  @Post(':id/enable')
  @Access('admin')
  @Writes('webhook.enable')
  @Operation('Enable a webhook that a 410 disabled', { 200: api.webhookSummary })
  enable(@CurrentAuditContext() context: AuditContext, @Id() id: string): Promise<api.WebhookSummary> {
    return this.webhooks.enable(context, id);
  }

  @Get(':id/deliveries')
  @Access('admin')
  @Operation("List a webhook's delivery attempts, newest first", { 200: api.deliveryList })
  deliveries(@Id() id: string, @Query({ schema: api.rowPageQuery }) page: api.PageQuery): Promise<api.DeliveryList> {
    return this.webhooks.deliveries(id, page);
  }

  @Post(':id/deliveries')
  @Access('admin')
  @Writes('webhook.resend')
  @Operation('Send an event again', { 202: api.redelivery })
  async resend(
    @CurrentAuditContext() context: AuditContext,
    @Id() id: string,
    @Body({ schema: api.redelivery }) redelivery: api.Redelivery,
  ): Promise<api.Redelivery> {
    await this.webhooks.resend(context, id, redelivery.event_id);
    return redelivery;
  }
}
