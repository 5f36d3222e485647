import type { Fault, Location, Problem } from '#manifest';

/** Stops the reading of files, since every further file would be over the limit too. */
export class LimitExceeded extends Error {}

/** Records the faults of one source, at its position in the manifest. */
export class FaultReporter {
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
