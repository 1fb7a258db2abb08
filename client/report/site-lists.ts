import { formatCount } from '../../engine/circuit/wording.js';
import type { HotNet, Report, Site } from '../../engine/emit/report-data.js';
import type { Cell } from './csv.js';
import { element, note, section, table } from './dom.js';
import { csvButton, linkTo } from './host.js';

interface Column<Row> {
  title: string;
  value: (row: Row) => number;
  format: (value: number) => string;
}

/** More rows than this are found by searching, or exported. */
const MOST_ROWS = 200;

/** What was last searched for in each list, which outlasts a new drawing of the page. */
const searches = new Map<string, string>();

export function undetectedFaults(scheme: string, faults: Site[], count: number, report: Report): HTMLElement {
  if (faults.length === 0) {
    return section('Undetected faults', [], note('Every fault is detected.'));
  }
  const part = count > faults.length ? `: the first ${formatCount(faults.length)} of ${formatCount(count)}` : '';
  return siteList(`Undetected faults${part}`, `${scheme}-undetected`, 'fault', faults, [], report);
}

export function hottestNets(scheme: string, nets: HotNet[], isSampled: boolean, report: Report): HTMLElement {
  const columns: Column<HotNet>[] = [
    { title: 'toggles', value: (net) => net.toggles, format: formatCount },
    { title: 'loads', value: (net) => net.loads, format: formatCount },
    { title: 'of power', value: (net) => net.share, format: (share) => `${share.toFixed(2)}%` },
  ];
  return siteList(
    isSampled ? 'Hottest nets (sampled)' : 'Hottest nets',
    `${scheme}-hottest`,
    'net',
    nets,
    columns,
    report,
  );
}

function siteList<Row extends Site>(
  title: string,
  key: string,
  noun: string,
  all: Row[],
  columns: Column<Row>[],
  report: Report,
): HTMLElement {
  const search = element('input', { type: 'search', id: key, placeholder: 'Search', ariaLabel: `Search ${title}` });
  const list = element('div', { className: 'sites' });
  const matching = (): Row[] => all.filter((row) => row.name.toLowerCase().includes(search.value.toLowerCase()));
  const titles = columns.map((column) => column.title);

  function fill(): void {
    searches.set(key, search.value);
    const rows = matching();
    const cells = rows
      .slice(0, MOST_ROWS)
      .map((row) => [
        element('code', {}, row.name),
        ...columns.map((column) => column.format(column.value(row))),
        linkTo(row, report),
      ]);
    const count = `${formatCount(cells.length)} of ${formatCount(all.length)} shown`;
    list.replaceChildren(table([noun, ...titles, 'line'], cells), note(count));
  }

  const csv = (): Cell[][] => [
    [noun, ...titles, 'file', 'line'],
    ...matching().map((row) => [
      row.name,
      ...columns.map((column) => column.value(row)),
      report.files[row.file],
      row.line,
    ]),
  ];
  search.value = searches.get(key) ?? '';
  search.oninput = fill;
  fill();
  return section(title, [search, csvButton(key, csv)], list);
}
