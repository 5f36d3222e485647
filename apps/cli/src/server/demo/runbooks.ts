interface Runbook {
  title: string;
  snippet: string;
  url: string;
}

/** No manifest mentions these, so only a live search finds them. */
const RUNBOOKS: Runbook[] = [
  ['DNS failover', 'Lower the TTL, move the record to the standby, and page the network on-call.'],
  ['Load balancer returns 502', 'Check the health of the targets, then drain the zone that fails.'],
  ['Subnet is out of addresses', 'Reserve a new range in IPAM, and attach it to the VPC.'],
  ['Certificate is about to expire', 'Renew it, and reload each load balancer that serves it.'],
].map(([title = '', snippet = ''], index) => ({
  title,
  snippet,
  url: `https://runbooks.networking.internal/${index + 1}`,
}));

const COMMON_WORDS = new Set(['the', 'and', 'then', 'that', 'about', 'out']);

/** The runbooks that share a word with the query, best first. */
export function searchRunbooks(query: string): Runbook[] {
  const wanted = wordsOf(query);
  const scoreOf = ({ title, snippet }: Runbook): number =>
    wordsOf(`${title} ${snippet}`).filter((word) => wanted.includes(word)).length;
  return RUNBOOKS.filter((runbook) => scoreOf(runbook) > 0).toSorted((a, b) => scoreOf(b) - scoreOf(a));
}

function wordsOf(text: string): string[] {
  return (text.toLowerCase().match(/\w{3,}/g) ?? []).filter((word) => !COMMON_WORDS.has(word));
}
