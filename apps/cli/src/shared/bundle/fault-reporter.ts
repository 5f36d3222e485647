import type { Fault, Location, Problem } from '#manifest';

/** Ends the gathering, since every further file would be over the limit too. */
export class OverLimit extends Error {}

/** What is found about one source, at its place in the manifest. */
export class Notes {
  constructor(
    private readonly faults: Fault[],
    private readonly file: string,
    private readonly location: Location,
  ) {}

  error(problem: Problem): undefined {
    return this.add('error', problem);
  }

  warn(problem: Problem): undefined {
    return this.add('warning', problem);
  }

  add(severity: Fault['severity'], problem: Problem): undefined {
    this.faults.push(this.fault(severity, problem));
    return undefined;
  }

  fault(severity: Fault['severity'], { code, message, fix }: Problem): Fault {
    const { line, column } = this.location;
    return { severity, code, file: this.file, line, column, message, fix };
  }
}
