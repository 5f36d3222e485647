// Each of the tools' interfaces, implemented with the HTTP client. The registry implements them with its own services.

import type { FrontdeskClient } from '#client';
import type { Directory } from './directory.js';
import type { Drafts } from './drafts/drafts.js';
import type { Proposals } from './proposals/proposals.js';

export function directoryFrom({ capabilities, contents, domains }: FrontdeskClient): Directory {
  return {
    search: (request) => capabilities.search(request),
    getCapability: (id) => capabilities.get(id),
    getDomain: (orgId) => domains.get(orgId),
    listDomains: (page) => domains.list(page),
    listContents: (request) => contents.list(request),
    readContent: (request) => contents.get(request),
  };
}

export function draftsFrom({ drafts }: FrontdeskClient): Drafts {
  return {
    list: (orgId) => drafts.list(orgId),
    get: (orgId, name) => drafts.get(orgId, name),
    edits: (orgId, name, query) => drafts.getPatch(orgId, name, query),
    patch: (orgId, name, request) => drafts.applyPatch(orgId, name, request),
    set: (orgId, name, change) => drafts.update(orgId, name, change),
    removeEntry: (orgId, name, target) => drafts.deleteEntry(orgId, name, target),
    discard: (orgId, name, query) => drafts.delete(orgId, name, query),
    publish: (orgId, name, request) => drafts.publish(orgId, name, request),
  };
}

export function proposalsFrom({ conversations, proposals }: FrontdeskClient): Proposals {
  return {
    list: (orgId, query) => proposals.list(orgId, query),
    get: (orgId, id) => proposals.get(orgId, id),
    propose: (orgId, proposal) => proposals.create(orgId, proposal),
    move: (orgId, id, move) => proposals.update(orgId, id, move),
    listConversations: (orgId, page) => conversations.list(orgId, page),
    getConversation: (orgId, id, page) => conversations.get(orgId, id, page),
    sendMessage: (orgId, message) => conversations.send(orgId, message),
    share: (orgId, id, share) => conversations.share(orgId, id, share),
  };
}
