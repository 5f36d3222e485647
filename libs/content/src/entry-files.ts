import { type Asset, decodeText, digestOf, type Fault, type HostedFile, type Problem, Report } from '#manifest';
import { withoutBareCr } from './data/data.js';

/** One entry's files, given to a reader. It collects the reader's faults and generated files. */
export class EntryFiles {
  /** By digest. */
  readonly made = new Map<string, Uint8Array>();
  readonly #reports = new Map<HostedFile, Report>();

  constructor(
    readonly asset: Asset,
    readonly files: HostedFile[],
    readonly bytes: (file: HostedFile) => Uint8Array,
  ) {}

  get mains(): HostedFile[] {
    return this.files.filter((file) => file.main);
  }

  text(file: HostedFile): string {
    return decodeText(this.bytes(file));
  }

  /** `at` is an offset into the file's text. */
  error(file: HostedFile, at: number, problem: Problem): void {
    this.#reportOn(file).error(at, problem);
  }

  warn(file: HostedFile, at: number, problem: Problem): void {
    this.#reportOn(file).warn(at, problem);
  }

  /** Adds a generated file, such as an archive, to be stored with the team's own. */
  make(path: string, bytes: Uint8Array): HostedFile {
    const digest = digestOf(bytes);
    this.made.set(digest, bytes);
    return { path, digest, size: bytes.length };
  }

  faults(): Fault[] {
    return [...this.#reports.values()].flatMap((report) => report.faults());
  }

  #reportOn(file: HostedFile): Report {
    let report = this.#reports.get(file);
    if (!report) {
      this.#reports.set(file, (report = new Report(file.path)));
      report.indexLines(withoutBareCr(this.text(file)));
    }
    return report;
  }
}
