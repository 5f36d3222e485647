type Cell = string | number | undefined;

/** One very long cell must not push every other row off the screen. */
const MAX_PADDING = 48;

/** Rows as lines with aligned columns. */
export function table(rows: Cell[][]): string[] {
  const texts = rows.map((row) =>
    row.map((cell) =>
      String(cell ?? '')
        .replace(/\s+/g, ' ')
        .trim(),
    ),
  );
  const widths: number[] = [];
  for (const row of texts) {
    row.forEach((text, column) => (widths[column] = Math.min(MAX_PADDING, Math.max(widths[column] ?? 0, text.length))));
  }
  return texts.map((row) =>
    row
      .map((text, column) => text.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  );
}

export function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function count(amount: number, singular: string, plural = `${singular}s`): string {
  return `${amount} ${amount === 1 ? singular : plural}`;
}

/** An ISO time without its milliseconds. */
export function shortTime(time: string): string {
  return time.replace(/\.\d+/, '');
}

export function byteSize(bytes: number): string {
  return bytes < 2 ** 20 ? `${Math.ceil(bytes / 2 ** 10)} KiB` : `${(bytes / 2 ** 20).toFixed(1)} MiB`;
}
