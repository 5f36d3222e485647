import { isAsset } from '#manifest';
import { FILES_PREFIX, folderOf } from '../links.js';
import { fileFolder } from './file-folder.js';

/** Every file that was published with a visible entry. */
export const hostedFiles = fileFolder({ prefix: FILES_PREFIX, atTeamHost: false }, (view) =>
  view.entries.filter(isAsset).flatMap((asset) => {
    const folder = folderOf(asset);
    return (asset.files ?? []).map((file) => [folder + file.path, file] as const);
  }),
);
