// Control characters, line separators, and the marks that reorder text on screen.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;
// GitHub's runner obeys `::command` at the start of a line, and the older `##[command]` anywhere in it.
// Azure Pipelines and TeamCity have `##vso[` and `##teamcity[`.
const COMMAND_START = /:(?=:)(?<=^\s*:)|#(?=#(?:vso|teamcity)?\[)/gi;
const INVISIBLE = /[\p{Cf}\p{Co}\p{Default_Ignorable_Code_Point}]/gu;

/** One line that can drive neither a terminal nor a CI runner. */
export function printable(text: string): string {
  return text.replace(UNSAFE, toEscape).replace(COMMAND_START, toEscape);
}

/** For text that someone must approve: spells out the characters that a model would read and a person cannot see. */
export function showInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => character.split('').map(toEscape).join(''));
}

function toEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** JSON that parses to the same value and is safe to show. `JSON.stringify` alone lets some controls through. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n');
}
