import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import { VERSION } from '../runtime/package-files.js';

/** These metrics count hidden domains and servers too, so only operators get them. */
const COUNTING_HIDDEN = [
  'frontdesk_catalog_domains',
  'frontdesk_servers',
  'frontdesk_probes_total',
  'frontdesk_webhook_deliveries_total',
];

/** The process's own metrics are shared by all registries in it, because their collectors cannot be stopped. */
let ofProcess: Registry | undefined;

/** One replica's metrics. A label's values are fixed in the code, and never taken from a request or a manifest. */
@Injectable()
export class Metrics {
  readonly registry = new Registry();

  constructor() {
    if (!ofProcess) collectDefaultMetrics({ register: (ofProcess = new Registry()) });
    new Gauge({
      name: 'frontdesk_build_info',
      help: 'Always 1, with the version as a label',
      labelNames: ['version'],
      registers: [this.registry],
    }).set({ version: VERSION }, 1);
  }

  /** Returns the function that counts. Each value starts at 0, so that `rate` sees the first event too. */
  counter<Value extends string>(
    name: string,
    help: string,
    label: string,
    values: readonly Value[],
  ): (value: Value, by?: number) => void {
    const counter = new Counter({ name, help, labelNames: [label], registers: [this.registry] });
    for (const value of values) counter.inc({ [label]: value }, 0);
    return (value, by = 1) => counter.inc({ [label]: value }, by);
  }

  /** A value that is read at each scrape. */
  gauge(name: string, help: string, read: () => number | boolean): void {
    const gauge: Gauge = new Gauge({ name, help, registers: [], collect: () => gauge.set(Number(read())) });
    this.registry.registerMetric(gauge);
  }

  scrape(isOperator: boolean): Promise<string> {
    const shown = Registry.merge(ofProcess ? [this.registry, ofProcess] : [this.registry]);
    if (!isOperator) for (const name of COUNTING_HIDDEN) shown.removeSingleMetric(name);
    return shown.metrics();
  }
}
