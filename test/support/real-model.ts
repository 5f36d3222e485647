import { Dialler, readProxySettings } from '#outbound';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';

const FOR_DOWNLOADS = /^(?:HF_ENDPOINT|NODE_EXTRA_CA_CERTS|(?:HTTPS?|NO)_PROXY)$/i;

/** Settings for the default model, which is downloaded once and then kept in `.cache`. */
export const REAL_MODEL: Record<string, string> = {
  FRONTDESK_EMBEDDINGS: 'auto',
  FRONTDESK_MODEL_DIR: packagePath('.cache/models'),
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => FOR_DOWNLOADS.test(name))),
};

export const modelDialler = () => new Dialler({ allowLoopback: true, proxy: readProxySettings(REAL_MODEL) });
