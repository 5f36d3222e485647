import type { HostedFile, View } from '#manifest';
import type { FormatFolder } from '../format.js';
import { oncePerView } from '../once-per-view.js';

/** A folder that holds only hosted files. `list` gives each with its name there. */
export function fileFolder(
  place: Pick<FormatFolder, 'prefix' | 'atTeamHost'>,
  list: (view: View) => (readonly [string, HostedFile])[],
): FormatFolder {
  const filesIn = oncePerView((view) => new Map(list(view)));
  return {
    ...place,
    names: (view) => [...filesIn(view).keys()],
    render(view, _context, name) {
      const file = filesIn(view).get(name);
      return file && { file };
    },
  };
}
