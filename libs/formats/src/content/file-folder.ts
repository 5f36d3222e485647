import type { HostedFile, View } from '#manifest';
import type { FormatFolder } from '../format.js';

/** Works something out once for each view, so that reading all of a folder stays linear. */
export function oncePerView<T>(compute: (view: View) => T): (view: View) => T {
  const known = new WeakMap<View, T>();
  return (view) => {
    if (!known.has(view)) known.set(view, compute(view));
    return known.get(view)!;
  };
}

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
