import { Resource } from '../requests.js';
import type * as api from '../schemas/index.js';
import type { WatchOptions } from '../watch.js';

/** The change log. */
export class ChangesResource extends Resource {
  async list(query: Partial<api.ChangesQuery> = {}): Promise<api.ChangePage> {
    return this.requests.call('GET', '/v1/changes', 'changes', { query });
  }

  /** Each change as it happens. After a lost connection it goes on from the last id, so none is missed or repeated. */
  watch(options: WatchOptions = {}): AsyncGenerator<api.ChangeEvent> {
    return this.requests.watch(options);
  }
}
