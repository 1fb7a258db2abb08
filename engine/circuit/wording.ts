/** Numbers as messages, reports and specs write them. */

/** Whole numbers do without the locale's tables, which take longer to load than a short simulation does to run. */
export function formatCount(value: number | bigint): string {
  return typeof value === 'bigint' || Number.isSafeInteger(value)
    ? String(value).replace(/\B(?=(\d{3})+$)/g, ',')
    : value.toLocaleString('en-US', { maximumFractionDigits: 1 });
}

/** A count with its noun: `1 fault`, `2,048 faults`. */
export function counted(value: number, noun: string): string {
  return `${formatCount(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** A count as a spec writes it: `10_000`. */
export function formatNumeral(value: number): string {
  return value < 10_000 ? String(value) : formatCount(value).replaceAll(',', '_');
}
