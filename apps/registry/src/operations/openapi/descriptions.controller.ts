import { Controller, Get } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import { manifestJsonSchema } from '#manifest';
import { Access } from '../../platform/http/access.js';
import { Operation } from '../../platform/http/operation.js';
import { ApiDescription } from './api-description.js';

@Controller()
export class DescriptionsController {
  private manifestSchema?: Record<string, unknown>;

  constructor(private readonly api: ApiDescription) {}

  @Get('openapi.json')
  @Access('open')
  @Operation('This description of the API', { 200: null })
  openApi(): OpenAPIObject {
    return this.api.get();
  }

  @Get('schemas/library.json')
  @Access('open')
  @Operation('The JSON Schema of library.yaml, for editors', { 200: null })
  librarySchema(): Record<string, unknown> {
    return (this.manifestSchema ??= manifestJsonSchema());
  }
}
