import { Resource } from '../requests.js';

/** The JSON Schema of a `library.yaml`, for editors. */
export class ManifestSchemaResource extends Resource {
  async get(): Promise<Record<string, unknown>> {
    return this.requests.call('GET', '/schemas/library.json', '$schema');
  }
}
