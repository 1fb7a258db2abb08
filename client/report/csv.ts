export type Cell = string | number | undefined;

/** RFC 4180 text. A name that a spreadsheet would run as a formula gets a leading apostrophe, and stays text. */
export function toCsv(rows: Cell[][]): string {
  return rows.map((row) => `${row.map(formatCell).join(',')}\r\n`).join('');
}

function formatCell(cell: Cell): string {
  if (typeof cell !== 'string') {
    return String(cell ?? '');
  }
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return `"${text.replaceAll('"', '""')}"`;
}
