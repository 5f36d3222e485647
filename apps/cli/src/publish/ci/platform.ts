import type { Fault } from '#manifest';

/** What triggered a job. */
export interface Trigger {
  /** A pull or merge request: code that nobody has accepted yet. */
  isPullRequest: boolean;
  /** The job has no identity that the registry would trust, through no fault of its set-up. */
  lacksIdentity: boolean;
  /** Accepted code on the default branch. */
  isDefaultBranch: boolean;
}

export interface JobReport {
  faults: Fault[];
  markdown: string;
}

/** One CI system. */
export interface Platform {
  /** The checkout, to which annotated paths are relative. */
  root?: string;
  trigger(): Promise<Trigger>;
  report(report: JobReport): Promise<void>;
}
