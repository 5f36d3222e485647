// The names that these were released under.

import { capHits, type FileScan, type ScannedFile } from './examine.js';
import { digestIgnoringWhitespace, type FileFlaws } from './history.js';

/** @deprecated Use `capHits`. */
export const limited = capHits;
/** @deprecated Use `digestIgnoringWhitespace`. */
export const essenceOf = digestIgnoringWhitespace;
/** @deprecated Use `FileScan`. */
export type Examined = FileScan;
/** @deprecated Use `ScannedFile`. */
export type Located = ScannedFile;
/** @deprecated Use `FileFlaws`. */
export type Reviewed = FileFlaws;
