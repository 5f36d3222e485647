// Three of our dependencies each pull in a package that needs Node 22, for a feature that Frontdesk does not use.
// package.json links this folder under those packages' names, and its `overrides` let the dependents accept it.
// Remove all of that once the lowest supported Node is 22.

/** `cookie`, for the `cookies` option of Fastify's `inject`. */
export const stringifySetCookie = omitted('cookie');

/** `file-type`, for Nest's `FileTypeValidator`. */
export const fileTypeFromBuffer = omitted('file-type');

/** `@prisma/streams-local`, for `prisma dev`. */
export const startLocalDurableStreamsServer = omitted('@prisma/streams-local');

/**
 * @param {string} name
 * @returns {() => never}
 */
function omitted(name) {
  return () => {
    throw new Error(`${name} is not installed, because it needs Node 22. See scripts/omitted-package/index.js.`);
  };
}
