import { join } from 'node:path';
import {
  agentCapabilities,
  BadQuery,
  type Format,
  FORMAT_FOLDERS,
  FORMATS,
  KEYS_PATH,
  type RenderContext,
  SIGNATURE_PATH,
} from '#formats';
import type { Blobs, View } from '#manifest';
import { CliError } from '../../shared/failure.js';
import type { SiteFolder } from './site-folder.js';

/** Lists what the last run wrote, which is how the next tells that from the user's own files. */
const RECORD = '/.frontdesk-site';
/** A bucket chooses a type by extension, and a browser runs scripts in these. */
const RUNS_AS_PAGE = /\.(?:[sx]?html?|xht|mht(?:ml)?|svgz?|xml|xslt?|xsd|rdf|rss|atom|mml)$/i;

/** Contents, by the path where a registry would serve them. */
export type Site = Map<string, string | Uint8Array>;

export function renderSite(view: View, context: RenderContext, blobs: Blobs): Site {
  const site: Site = new Map();
  for (const folder of FORMAT_FOLDERS) {
    for (const name of folder.names(view)) {
      const item = folder.render(view, context, name);
      if (item) site.set(folder.prefix + name, 'text' in item ? item.text : blobs.get(item.file.digest)!);
    }
  }
  for (const format of FORMATS) {
    const text = renderWithoutQuery(format, view, context);
    // A bucket cannot redirect, so former paths get copies.
    if (text !== undefined) for (const path of [format.path, ...(format.formerPaths ?? [])]) site.set(path, text);
  }
  return site;
}

/** Replaces what the last run wrote, and leaves everything else in the folder as it is. */
export function writeSite(folder: SiteFolder, site: Site): { files: string[]; warnings: string[] } {
  const shown = (path: string): string => join(folder.name, path);
  const earlier = readRecord(folder);
  // What an earlier run wrote may name entries that are hidden by now.
  for (const path of earlier) if (!site.has(path)) folder.remove(path);

  const foreign = new Set(
    [...site].flatMap(([path, body]) => (earlier.has(path) || isFree(folder, path, body) ? [] : [path])),
  );
  const paths = [...site.keys()].filter((path) => !foreign.has(path)).toSorted();

  // The record is written before the files, so that an interrupted run leaves none unlisted.
  folder.write(RECORD, paths.map((path) => `${path}\n`).join(''));
  for (const path of paths) folder.write(path, site.get(path)!);

  const pages = paths.filter((path) => RUNS_AS_PAGE.test(path));
  const warnings = [
    ...[...foreign].map(
      (path) => `${shown(path)} is kept, since no earlier run wrote it. Delete it to have it generated.`,
    ),
    ...pages.map((path) => `${shown(path)} would run as a page in a bucket. Upload it as text/plain, or leave it out.`),
  ];
  return { files: paths.map(shown), warnings };
}

function isFree(folder: SiteFolder, path: string, body: string | Uint8Array): boolean {
  const present = folder.read(path);
  return present === undefined || present?.equals(Buffer.from(body)) === true;
}

function readRecord(folder: SiteFolder): Set<string> {
  const paths = (folder.read(RECORD)?.toString() ?? '').split(/\r?\n/).filter(Boolean);
  const stray = paths.findIndex((path) => !isSitePath(path));
  if (stray >= 0) {
    const place = `${join(folder.name, RECORD)}:${stray + 1}`;
    throw new CliError('file_unreadable', `${place} names a file that no site has. Remove that line.`);
  }
  // The discovery document always counts as generated, since a site may have it and no record.
  return new Set([agentCapabilities.path, ...paths]);
}

function isSitePath(path: string): boolean {
  if (path === SIGNATURE_PATH || path === KEYS_PATH) return true;
  const folder = FORMAT_FOLDERS.find(({ prefix }) => path.startsWith(prefix));
  if (folder)
    return path
      .slice(folder.prefix.length)
      .split('/')
      .every((segment) => !/^\.{0,2}$|\\/.test(segment));
  return FORMATS.some((format) => format.path === path || format.formerPaths?.includes(path));
}

function renderWithoutQuery(format: Format, view: View, context: RenderContext): string | undefined {
  try {
    return format.render(view, context);
  } catch (error) {
    if (error instanceof BadQuery) return undefined;
    throw error;
  }
}
