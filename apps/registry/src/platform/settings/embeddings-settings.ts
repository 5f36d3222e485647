import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';

export const DEFAULT_MODEL = 'Xenova/all-MiniLM-L6-v2';

const HUB_NAME = /^\w[\w.-]*\/\w[\w.-]*$/;
const PLAIN_NAME = /^\w[\w.-]*$/;

function isAddress(text: string): boolean {
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  return url !== null && !url.username && !url.password;
}

export const embeddingsVariables = {
  FRONTDESK_EMBEDDINGS: z
    .string()
    .refine(
      (value) => /^(?:auto|off)$/.test(value) || (value.includes('://') ? isAddress(value) : isModel(value)),
      'must be auto, off, a model such as OWNER/NAME, a folder such as ./model, or an http or https URL without credentials',
    )
    .default('auto')
    .describe("`auto`, `off`, a model's name or folder, or an OpenAI-compatible URL"),
  FRONTDESK_EMBEDDINGS_MODEL: z.string().default('text-embedding-3-small').describe('The model to ask that URL for'),
  FRONTDESK_EMBEDDINGS_API_KEY: z
    .string()
    .regex(/^[!-~]+$/, 'must be printable ASCII with no spaces')
    .optional()
    .describe('Sent to that URL as a bearer token'),
  FRONTDESK_MODEL_DIR: z
    .string()
    .optional()
    .describe('Where downloaded models are kept; by default `models` in the data folder'),
  // Other programs read it too, so a value that is of no use here fails only the download.
  HF_ENDPOINT: z.string().default('https://huggingface.co').describe('The model hub, or a mirror'),
};

export interface EndpointSettings {
  kind: 'endpoint';
  url: string;
  model: string;
  apiKey?: string;
}

export interface LocalModelSettings {
  kind: 'local';
  /** Where the model's files are, or will be. */
  folder: string;
  /** Absent for a folder that the operator fills. */
  download?: { hub: string; name: string };
  /** Whether the model may be used only if it is already there. */
  withheld?: boolean;
}

export type EmbeddingsSettings = { kind: 'off' } | EndpointSettings | LocalModelSettings;

type Values = z.infer<z.ZodObject<typeof embeddingsVariables>> & {
  FRONTDESK_DATA_DIR: string;
  FRONTDESK_EGRESS_ALLOW?: string[];
};

export function embeddingsSettingsOf(values: Values): EmbeddingsSettings {
  const given = values.FRONTDESK_EMBEDDINGS;
  if (given === 'off') return { kind: 'off' };
  if (isAddress(given)) {
    const { FRONTDESK_EMBEDDINGS_MODEL: model, FRONTDESK_EMBEDDINGS_API_KEY: apiKey } = values;
    return { kind: 'endpoint', url: embeddingsUrlOf(given), model, apiKey };
  }
  const name = given === 'auto' ? DEFAULT_MODEL : given;
  if (!HUB_NAME.test(name) || existsSync(join(name, 'tokenizer.json'))) return { kind: 'local', folder: resolve(name) };
  return {
    kind: 'local',
    folder: resolve(values.FRONTDESK_MODEL_DIR ?? join(values.FRONTDESK_DATA_DIR, 'models'), name),
    download: { hub: values.HF_ENDPOINT.replace(/\/+$/, ''), name },
    // Whoever limits what is dialled has not asked for a download unless they name the model.
    withheld: given === 'auto' && values.FRONTDESK_EGRESS_ALLOW !== undefined,
  };
}

/** A bare word, such as `false`, is a mistake unless there is such a folder. */
function isModel(value: string): boolean {
  return !PLAIN_NAME.test(value) || existsSync(value);
}

/** Takes a server's address, its API's base, or the route itself. */
function embeddingsUrlOf(address: string): string {
  const url = new URL(address);
  const path = url.pathname.replace(/\/+$/, '') || '/v1';
  url.pathname = path.endsWith('/embeddings') ? path : `${path}/embeddings`;
  return url.href;
}
