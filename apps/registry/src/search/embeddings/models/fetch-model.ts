// A program for the image's build. It downloads the model that the settings name, unless it is there, and tries it.
import { Dialler } from '#outbound';
import { diallerOptionsOf } from '../../../platform/outbound/dialler-options.js';
import { readSettings } from '../../../platform/settings/settings.js';
import { openModel } from './open-model.js';

const stop = new AbortController();
try {
  const choices = readSettings(process.env);
  const { embeddings } = choices;
  if (embeddings.kind !== 'local' || !embeddings.download) throw new Error('Name a model of the hub, as OWNER/NAME.');
  const { dimensions } = await openModel(embeddings, new Dialler(diallerOptionsOf(choices)), stop.signal);
  process.stdout.write(`The model in ${embeddings.folder} works, with ${dimensions} dimensions.\n`);
} catch (error) {
  process.stderr.write(`Cannot fetch the model: ${(error as Error).message}\n`);
  process.exitCode = 1;
} finally {
  stop.abort();
}
