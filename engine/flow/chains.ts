import type { Circuit } from '../circuit/circuit.js';
import { Driver } from '../circuit/circuit.js';
import { quoteName } from '../circuit/cut-plan.js';
import { traceChains } from '../circuit/existing-chains.js';
import type { Place, Problem } from '../circuit/problem.js';
import { InputError, listSome, refuse } from '../circuit/problem.js';
import type { Chain, ChainCell } from '../hardware/wrapper.js';
import { drivenInputs } from '../hardware/wrapper.js';
import { range } from '../math/bits.js';
import type { ScanCell, ScanLayout } from '../sim/stimulus.js';
import type { ScanPlan } from './plan.js';

/** The most cells in a chain, where a `scan` block gives neither count nor length. */
export const DEFAULT_CHAIN_LENGTH = 100;

/** Puts every flip-flop and every wrapper cell into exactly one chain. Notes are added to `problems`. */
export function arrangeChains(circuit: Circuit, scan: ScanPlan, problems: Problem[] = []): Chain[] {
  const cells = scanCellsOf(circuit);
  if (scan.existing) {
    return existingChains(circuit, [...cells.values()], scan.existing.at, problems);
  }
  if (scan.chains.length > 0) {
    return listedChains(cells, scan, (circuit.testPoints?.original ?? circuit).flipFlops.length);
  }
  return balance([...cells.values()], countChains(cells.size, scan), (index) => `chain${index}`);
}

/**
 * Every cell by its name, in the default order: inputs, flip-flops, outputs. The wrapper cell of an output that
 * shares its name with a flip-flop is `NAME_PO`.
 */
export function scanCellsOf(circuit: Circuit): Map<string, ChainCell> {
  const cells = new Map<string, ChainCell>();
  function add(wanted: string, cell: ChainCell): void {
    let name = wanted;
    while (cells.has(name)) {
      name += '_PO';
    }
    cells.set(name, cell);
  }
  drivenInputs(circuit).forEach((index) => add(circuit.names[circuit.inputs[index]], { kind: 'input', index }));
  circuit.flipFlops.forEach(({ q }, index) => add(circuit.names[q], { kind: 'flip-flop', index }));
  circuit.outputs.forEach(({ name }, index) => add(name, { kind: 'output', index }));
  return cells;
}

export function layoutOf(circuit: Circuit, chains: Chain[]): ScanLayout {
  function scanCell({ kind, index }: ChainCell): ScanCell {
    if (kind === 'flip-flop') {
      return { drives: circuit.inputs.length + index, captures: circuit.outputs.length + index };
    }
    return kind === 'input' ? { drives: index } : { captures: index };
  }
  return { shifts: longestOf(chains), chains: chains.map(({ cells }) => cells.map(scanCell)) };
}

function longestOf(chains: Chain[]): number {
  return chains.reduce((longest, { cells }) => Math.max(longest, cells.length), 0);
}

function countChains(cells: number, { count, length }: ScanPlan): number {
  const needed = Math.ceil(cells / (length?.value ?? DEFAULT_CHAIN_LENGTH));
  if (!count) {
    return needed;
  }
  const use = (chains: number): Problem['fix'] => ({
    kind: 'replace',
    title: `Use ${chains} chains`,
    text: `${chains}`,
  });
  if (count.value > cells) {
    const cause = `There are only ${cells} scan cells, wrapper cells included, to fill ${count.value} chains.`;
    refuse(count.at, `${cause} Ask for at most ${cells}.`, use(cells));
  }
  if (length && count.value < needed) {
    const cause = `${count.value} chains of ${length.value} cells cannot hold all ${cells}, wrapper cells included.`;
    refuse(count.at, `${cause} Ask for ${needed} chains, or leave out the count or the length.`, use(needed));
  }
  return count.value;
}

/** Cuts the cells into chains whose lengths differ by one at most, the longer ones first. */
function balance(cells: ChainCell[], count: number, nameOf: (index: number) => string): Chain[] {
  const start = (index: number): number =>
    index * Math.floor(cells.length / count) + Math.min(index, cells.length % count);
  return range(count).map((index) => ({ name: nameOf(index), cells: cells.slice(start(index), start(index + 1)) }));
}

/** Wrapper cells, and flip-flops that the netlist leaves unscanned, fill further chains no longer than the longest. */
function existingChains(circuit: Circuit, cells: ChainCell[], at: Place, problems: Problem[]): Chain[] {
  const traced = traceChains(circuit);
  if (traced.length === 0) {
    refuse(at, `${circuit.name} has no chain of library scan cells. Write 'count N' instead, and chains are inserted.`);
  }
  const chains = traced.map((chain, index) => ({
    name: `chain${index}`,
    cells: chain.cells.map(({ flipFlop }): ChainCell => ({ kind: 'flip-flop', index: flipFlop })),
  }));
  const chained = new Set(traced.flatMap((chain) => chain.cells.map(({ flipFlop }) => flipFlop)));
  const rest = cells.filter(({ kind, index }) => kind !== 'flip-flop' || !chained.has(index));
  const found = traced.map(({ source, cells }) => `${circuit.names[source]} (${cells.length} cells)`);
  const unscanned = circuit.flipFlops.filter((_, index) => !chained.has(index)).map(({ q }) => circuit.names[q]);
  const note = unscanned.length > 0 ? ` These flip-flops are in none, so scan is added: ${listSome(unscanned)}.` : '';
  const endsInLogic = traced.some(({ source }) => circuit.drivers[source] >= Driver.Buf);
  const hint = endsInLogic
    ? ' Tracing stops at logic: constrain the inputs that choose the scan mode, and it goes on.'
    : '';
  problems.push({
    severity: 'info',
    message: `The netlist's chains start at ${listSome(found, 8)}.${hint}${note}`,
    at,
  });
  return [...chains, ...balance(rest, Math.ceil(rest.length / longestOf(chains)), (index) => `wrapper${index}`)];
}

/** Where the lists name no port at all, the wrapper cells get chains of their own. So do test points' cells. */
function listedChains(cells: Map<string, ChainCell>, scan: ScanPlan, ownFlipFlops: number): Chain[] {
  const problems: Problem[] = [];
  const owners = new Map<string, string>();
  const chains = scan.chains.map((chain) => ({
    name: chain.name,
    cells: chain.cells.flatMap(({ name, at }) => {
      const mistake = mistakeIn(name, cells, owners);
      owners.set(name, owners.get(name) ?? chain.name);
      if (mistake) {
        problems.push({ severity: 'error', message: mistake, at });
      }
      return cells.get(name) ?? [];
    }),
  }));
  const unlisted = [...cells].filter(([name]) => !owners.has(name));
  const listsPorts = chains.some((chain) => chain.cells.some(({ kind }) => kind !== 'flip-flop'));
  const isOwn = ({ kind, index }: ChainCell): boolean => (kind === 'flip-flop' ? index < ownFlipFlops : listsPorts);
  const missing = unlisted.filter(([, cell]) => isOwn(cell)).map(([name]) => name);
  if (missing.length > 0) {
    problems.push(missingCells(missing, scan));
  }
  problems.push(...checkLimits(scan));
  if (problems.length > 0) {
    throw new InputError(problems);
  }
  const wrapper = unlisted.map(([, cell]) => cell);
  const count = Math.ceil(wrapper.length / longestOf(chains));
  return [...chains, ...balance(wrapper, count, (index) => freeName(`wrapper${index}`, scan))];
}

function mistakeIn(name: string, cells: Map<string, ChainCell>, owners: Map<string, string>): string | undefined {
  if (!cells.has(name)) {
    const advice = `A chain lists flip-flops, by their output nets, and ports: ${listSome([...cells.keys()])}.`;
    return `'${name}' is not a scan cell. ${advice}`;
  }
  const owner = owners.get(name);
  return owner && `'${name}' is already in chain '${owner}'. A cell stands in one place only: remove one of the two.`;
}

function missingCells(names: string[], scan: ScanPlan): Problem {
  const subject = names.length === 1 ? `Cell ${names[0]} is` : `Cells ${listSome(names)} are`;
  const item = `chain ${freeName('rest', scan)} = [${names.map(quoteName).join(', ')}]`;
  return {
    severity: 'error',
    message: `${subject} in no chain. List every flip-flop, and either every port or none.`,
    at: scan.at,
    fix: {
      kind: 'items',
      title: 'Add a chain for the missing cells',
      block: scan.at,
      remove: ['count', 'length'],
      items: [item],
    },
  };
}

function checkLimits({ chains, count, length }: ScanPlan): Problem[] {
  const problems: Problem[] = [];
  if (count && count.value !== chains.length) {
    const message = `The count is ${count.value}, but ${chains.length} listed. Leave out the count or the lists.`;
    problems.push({ severity: 'error', message, at: count.at });
  }
  for (const { name, cells, at } of chains) {
    if (cells.length === 0) {
      problems.push({ severity: 'error', message: `Chain '${name}' has no cells. List some, or remove it.`, at });
    } else if (length && cells.length > length.value) {
      const message = `Chain '${name}' has ${cells.length} cells, more than the length of ${length.value}. Split it.`;
      problems.push({ severity: 'error', message, at });
    }
  }
  return problems;
}

function freeName(wanted: string, scan: ScanPlan): string {
  return scan.chains.some(({ name }) => name === wanted) ? freeName(`${wanted}_`, scan) : wanted;
}
