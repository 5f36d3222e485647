import { decodeText } from '#manifest';

const SECRET_NAMES = [
  /^\.env|\.env$/,
  /\.(?:pem|key|p8|p12|pfx|ppk|jks|keystore|kdbx|tfvars|tfstate(?:\.backup)?)$/,
  /^id_(?:rsa|dsa|ecdsa|ed25519)(?!.*\.pub$)/,
  /^(?:\.(?:npmrc|pypirc|netrc|pgpass|htpasswd|dockercfg|git-credentials|mcp\.json)|_netrc|kubeconfig)$/,
  // Not `credentials.md` or `secrets.py`, which are about secrets.
  /^\.?(?:credentials|secrets?|client[-_]secret[^.]*|service[-_]account[^.]*)(?:\.(?:json|ya?ml|toml|ini|cfg|conf|xml|csv|txt))?$/,
];
const SECRET_FOLDER = /^\.(?:ssh|aws|gnupg|kube|docker|frontdesk|secrets|env)$/;

/** Each pattern's length is bounded, so that a scan takes linear time. */
const SHAPES: [what: string, pattern: RegExp][] = [
  [
    'a private key',
    /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?:(?:[ \t]{0,8}(?:\r|\n|\\r|\\n)){1,4}[ \t>#]{0,40}| ?(?=[\w+/]{40}))[\w+/]{3,40}\.{0,3}/g,
  ],
  ['a GitHub token', /\b(?:gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{60})/g],
  ['a Frontdesk token', /\bfd_(?=[\w-]{0,42}[A-Z])[\w-]{43}(?![\w-])/g],
  ['a GitLab token', /\bgl(?:pat|dt|rt)-[\w-]{20}/g],
  ['an AWS access key', /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g],
  ['a Google API key', /\bAIza[\w-]{35}/g],
  ['a Slack token', /\bxox[abprs]-\d{8,14}-[\w-]{12,60}|hooks\.slack\.com\/services\/T\w{8,12}\/B\w{8,12}\/\w{24}/g],
  ['a Stripe key', /\b[sr]k_live_[A-Za-z0-9]{20}/g],
  ["a model provider's key", /\b(?:sk-(?:ant|proj|svcacct)-[\w-]{40}|sk-[A-Za-z0-9]{48}|hf_[A-Za-z0-9]{34})/g],
  ["a package registry's token", /\b(?:npm_[A-Za-z0-9]{36}|pypi-AgE[\w-]{50})/g],
];
const PLACEHOLDER = /example|sample|your|placeholder|redacted|dummy|x{6}|0{8}|\.{3}$/i;

export function isSecretName(name: string, isFolder: boolean): boolean {
  const lower = name.toLowerCase();
  return isFolder ? SECRET_FOLDER.test(lower) : SECRET_NAMES.some((pattern) => pattern.test(lower));
}

/** What kind of secret a file seems to hold, and where. Never the secret. */
export function findSecret(bytes: Buffer): { what: string; line: number } | undefined {
  const isUtf16 = bytes[0] === 0xff ? bytes[1] === 0xfe : bytes[0] === 0xfe && bytes[1] === 0xff;
  const text = isUtf16 ? decodeText(bytes) : bytes.toString('latin1');
  for (const [what, pattern] of SHAPES) {
    for (const { 0: match, index } of text.matchAll(pattern)) {
      if (!PLACEHOLDER.test(match)) return { what, line: text.slice(0, index).split(/\r\n?|\n/).length };
    }
  }
  return undefined;
}
