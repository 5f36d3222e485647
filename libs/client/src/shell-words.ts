/** One word for a POSIX shell, in a command that the user is to paste. */
export function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** A command in which each word stays one word, whatever a team put in it. */
export function shellCommand(...words: string[]): string {
  return words.map(quote).join(' ');
}
