import { getStaticTOMLValue, ParseError, parseTOML } from 'toml-eslint-parser';
import { type Data, Unreadable } from './data.js';

/** Only a syntax error has a place. */
export function readToml(text: string): Data | Unreadable {
  try {
    return { value: getStaticTOMLValue(parseTOML(text, { tomlVersion: '1.1' })), at: () => 0 };
  } catch (error) {
    if (!(error instanceof ParseError || error instanceof RangeError)) throw error;
    const [at, cause] = error instanceof ParseError ? [error.index, error.message] : [0, 'It is nested too deeply'];
    return new Unreadable(at, {
      code: 'invalid_toml',
      message: `This is not valid TOML. ${cause}.`,
      fix: 'Correct it.',
    });
  }
}
