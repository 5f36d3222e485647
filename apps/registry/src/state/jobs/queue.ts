export interface Job<Data> {
  /** A UUID. A queue holds one job of each id, so adding one that is there changes nothing. */
  id: string;
  data: Data;
  delaySeconds?: number;
}

export interface Queue<Data> {
  name: string;
  /** How many of its jobs one replica runs at once. */
  concurrency: number;
  pollMs: number;
  /** After this long, the replica that took a job is taken for dead and the job runs again. */
  leaseSeconds: number;
  /** Called before each batch of jobs is run. */
  prepare?(): Promise<void>;
  /** Returns the job's next run, if it has one. A job that throws runs again when its lease ends. */
  run(job: Job<Data>): Promise<Omit<Job<Data>, 'id'> | undefined>;
}
