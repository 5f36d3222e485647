import { type INestApplication, Inject, Injectable } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { VERSION } from '../../platform/runtime/package-files.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';

/** The OpenAPI document, derived from the running routes on first use. */
@Injectable()
export class ApiDescription {
  private app?: INestApplication;
  private document?: OpenAPIObject;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  /** Nest cannot inject the application itself. */
  attach(app: INestApplication): void {
    this.app = app;
  }

  get(): OpenAPIObject {
    if (!this.app) throw new Error('No application is attached');
    const outline = new DocumentBuilder()
      .setTitle('Frontdesk')
      .setDescription('DNS for agents: publish a library.yaml, and discover it at the team’s own host.')
      .setVersion(VERSION)
      .addServer(this.settings.publicUrl)
      .addBearerAuth({ type: 'http', scheme: 'bearer' }, 'bearer');
    return (this.document ??= SwaggerModule.createDocument(this.app, outline.build()));
  }
}
