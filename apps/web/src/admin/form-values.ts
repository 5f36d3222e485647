import { textIn } from '../ui/field.js';

/** A field's values, split at spaces and commas. */
export function wordsIn(form: FormData, name: string): string[] {
  return textIn(form, name)?.match(/[^\s,]+/g) ?? [];
}

/** For values that may hold spaces and commas, as a directory's groups do. */
export function linesIn(form: FormData, name: string): string[] {
  return (textIn(form, name) ?? '').split('\n').flatMap((line) => line.trim() || []);
}
