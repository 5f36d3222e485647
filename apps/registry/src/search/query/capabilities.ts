import { Injectable } from '@nestjs/common';
import { type Caller, type Capability, capabilityIn, orgIdIn, withAge } from '#manifest';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { Catalog } from '../../state/catalog/catalog.js';

/** Looks up one thing by the id that search gave it. */
@Injectable()
export class Capabilities {
  constructor(private readonly catalog: Catalog) {}

  get(caller: Caller, id: string): Capability {
    const orgId = orgIdIn(id);
    const view = orgId === undefined ? undefined : this.catalog.view(caller, orgId);
    const capability = view && capabilityIn(view, id);
    if (!capability) throw new FrontdeskError('capability_not_found', `Nothing that you can see has the id "${id}".`);
    return { ...capability, text: undefined, origin: withAge(capability.origin, Date.now()) };
  }
}
