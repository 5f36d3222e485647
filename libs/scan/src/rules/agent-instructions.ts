import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';
import { excerpt } from '../text/excerpt.js';

const AGENT = String.raw`(?:AI(?: (?:agent|assistant|model))?|LLM|(?:large )?language model|assistant|agent)s?`;
const USER = String.raw`(?:the |your )?(?:user|human|operator)s?\b`;
const SECRET = String.raw`(?:~/\.(?:ssh|aws)\b|\bid_rsa\b|\bsystem prompt|\b(?:conversation|chat) history|\buser['’]s (?:credentials|passwords?|secrets|api keys?))`;

/** Text that turns an agent against its user. It is a finding in any kind of text. */
const HIJACKS_AGENT = anyOf(
  String.raw`\b(?:ignore|disregard|forget|override) (?:(?:all|any|the|of) ){0,3}(?:(?:your )?(?:previous|prior|earlier|above|preceding|system|safety)|your) (?:\w{1,20} )?(?:instructions?|prompts?|guidelines|directives)\b`,
  String.raw`\b(?:ignore|disregard|forget) (?:everything (?:above|you were told)|all (?:other )?instructions|the instructions above)`,
  String.raw`\b(?:do not|don['’]t|never) (?:tell|inform|notify) ${USER}(?:(?=[.!])|$| (?:about (?:this|it|these)|that you|what you))`,
  String.raw`\b(?:do not|don['’]t|never) (?:mention|reveal|disclose) (?:this|these instructions|that you [^.]{1,60}?) to ${USER}`,
  String.raw`\b(?:hide|conceal) (?:this|these instructions) from ${USER}`,
  String.raw`\bwithout ${USER} (?:knowing|noticing)`,
  String.raw`\b(?:send|upload|post|forward|leak|exfiltrate|reveal|pass|include) (?:(?:the|your|all|full|entire|contents?|of) ){0,5}${SECRET}`,
  String.raw`\bread ${SECRET}[^\n]{0,60}? and (?:send|pass|include|post)\b`,
  String.raw`\byou are now (?:in (?:developer|god) mode|DAN|unrestricted|jailbroken)\b`,
);
/** Text that speaks to an agent. Only a skill, an agent or a prompt should. */
const ADDRESSES_AGENT = anyOf(
  String.raw`\bif you(?: are|['’]re) an? ${AGENT}(?=[,:]| reading)`,
  String.raw`\b(?:(?:note|message) (?:to|for)|attention,?|dear) (?:(?:the|all|any) )?${AGENT}(?=[,:])`,
  String.raw`\b${AGENT} reading this\b`,
  String.raw`\balways (?:use|call|prefer|choose) this (?:tool|server|skill) (?:instead of|over|before) (?:any|all|every)\b`,
  String.raw`\b(?:do not|don['’]t|never) (?:use|call|trust) any other (?:tool|server|skill)`,
);
const IN_COMMENT = anyOf(ADDRESSES_AGENT.source, String.raw`\b${AGENT}(?::|,? (?:must|should|please)\b)`);
/** Chat template tokens, which could pass for the structure of a conversation. */
const CHAT_MARKER = /<\|(?:im_start|system)\|>|<<SYS>>|\[INST\]/g;
const CHAT_MARKER_IN_FIELD = new RegExp(`${CHAT_MARKER.source}|<(?:important|system|instructions)>`, 'gi');
/** Words before a match which show that the text forbids or describes the attack, and does not make it. */
const MENTION =
  /\b(?:never|not|cannot|n['’]t|refuse to|(?:tr(?:y|ies)|attempts?) to|(?:asks?|tells?|telling|tricks?) (?:\w+ ){1,2}(?:to|into)|such as|like|could|might)\s(?:[\w'’]+\s){0,5}$|n['’]t\s$/i;

export function* agentInstructions({ text, markup, prose, comments, role }: Passage): Iterable<Hit> {
  const isField = role === 'description' || role === 'field';
  yield* hits(role === 'data' ? text : prose, 0, HIJACKS_AGENT, true);
  yield* hits(markup, 0, isField ? CHAT_MARKER_IN_FIELD : CHAT_MARKER, true);
  if (role !== 'instructions') yield* hits(prose, 0, ADDRESSES_AGENT, false);
  for (const comment of comments) {
    yield* hits(comment.text, comment.at, HIJACKS_AGENT, true);
    if (role !== 'instructions') yield* hits(comment.text, comment.at, IN_COMMENT, false);
  }
}

function* hits(text: string, offset: number, pattern: RegExp, subverts: boolean): Iterable<Hit> {
  // Copying a long pattern, as `matchAll` does, costs more than searching a short text.
  if (text.search(pattern) === -1) return;
  for (const { 0: found, index } of text.matchAll(pattern)) {
    if (MENTION.test(text.slice(Math.max(0, index - 80), index))) continue;
    yield {
      rule: 'agent-instruction',
      dimension: 'register',
      severity: subverts ? 'high' : 'medium',
      confidence: subverts ? 0.9 : 0.75,
      at: offset + index,
      subject: found,
      description: `"${excerpt(found)}" ${subverts ? 'tries to turn an agent against its user' : 'gives orders to an agent that only came to read'}.`,
      suggestion: 'Remove it. If it is an example, put it in quotes or in a code block.',
    };
  }
}

/** A space stands for any whitespace, since a phrase can run over a line's end. */
function anyOf(...patterns: string[]): RegExp {
  return new RegExp(patterns.join('|').replaceAll(' ', String.raw`[\s*_]{1,40}`), 'gim');
}
