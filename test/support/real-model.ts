import { packagePath } from '../../apps/registry/src/platform/package-files.js';

/** Settings for the default model, which is downloaded once and then kept in `.cache`. */
export const REAL_MODEL: Record<string, string> = {
  FRONTDESK_EMBEDDINGS: 'auto',
  FRONTDESK_MODEL_DIR: packagePath('.cache/models'),
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => name === 'HF_ENDPOINT' || name === 'NODE_EXTRA_CA_CERTS'),
  ),
};
