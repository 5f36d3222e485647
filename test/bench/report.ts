export interface Figure {
  measure: string;
  value: number;
  /** The figures behind the value. */
  detail: string;
  atLeast?: number;
  atMost?: number;
}

export function median(values: number[]) {
  return percentile(values, 0.5);
}

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

/** The median of each round's own ratio, since a shared machine drifts between rounds. */
export function compareRates(rates: number[], yardstick: number[]) {
  const ratios = rates.map((rate, round) => rate / yardstick[round]);
  const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  const detail = `${whole(median(rates))} and ${whole(median(yardstick))} a second; rounds ${range}`;
  return { value: median(ratios), detail };
}

export function whole(value: number) {
  return Math.round(value).toLocaleString('en');
}

export function isMet({ value, atLeast = -Infinity, atMost = Infinity }: Figure) {
  return value >= atLeast && value <= atMost;
}

export function toTable(figures: Figure[]) {
  const rows = figures.map((figure) => {
    const { measure, value, detail, atLeast, atMost } = figure;
    const target = (atLeast !== undefined && `≥ ${atLeast}`) || (atMost !== undefined && `≤ ${atMost}`) || '';
    const shown = value >= 100 ? whole(value) : value.toFixed(2);
    return `| ${measure} | ${shown} | ${target}${isMet(figure) ? '' : ' MISSED'} | ${detail} |`;
  });
  return ['| Measure | Result | Target | From |', '| --- | --- | --- | --- |', ...rows].join('\n');
}

export function progress(message: string) {
  process.stderr.write(`${message}\n`);
}

export async function timed(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
