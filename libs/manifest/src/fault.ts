export interface Fault {
  severity: 'error' | 'warning';
  /** Stable, for programs to branch on. */
  code: string;
  file: string;
  line: number;
  column: number;
  /** The cause. */
  message: string;
  /** What to change. */
  fix: string;
}

export function formatFault({ file, line, column, severity, message, fix }: Fault): string {
  return `${file}:${line}:${column}: ${severity}: ${message} ${fix}`;
}
