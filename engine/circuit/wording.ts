/** Numbers and tables as messages, reports and specs write them. */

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

/** Lines up the columns: the first and those listed in `wordy` to the left, the figures to the right. */
export function alignColumns(rows: string[][], wordy: number[] = []): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 || wordy.includes(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}
