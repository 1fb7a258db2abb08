import { Driver, type Circuit } from '../../circuit/circuit.js';
import { traceChains } from '../../circuit/existing-chains.js';
import { refuse } from '../../circuit/problem.js';
import { type Statement, unquote, withKeyword } from './statements.js';

export interface StilChain {
  scanIn: string;
  scanOut: string;
  /** From scan-in to scan-out. A cell holds the complement of the bit that was shifted in where `inverted`. */
  cells: { flipFlop: number; inverted: boolean }[];
  /** Whether a bit that passes through the whole chain comes out inverted. */
  inverted: boolean;
}

/** A name as it stands between STIL's quotes, which cannot hold a quote. */
export function stilName(name: string): string {
  return name.replace(/["']/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

/** Finds each `ScanChain`'s flip-flops by the names in `ScanCells`, or else by tracing the netlist from `ScanIn`. */
export function readChains(file: Statement[], circuit: Circuit): StilChain[] {
  const flipFlops = new Map(circuit.flipFlops.map(({ q }, index) => [stilName(circuit.names[q]), index]));
  const chains = withKeyword(file, 'ScanStructures').flatMap(({ body }) => withKeyword(body, 'ScanChain'));
  return chains.map(({ words, body, at }) => {
    const field = (keyword: string): string[] =>
      withKeyword(body, keyword).flatMap((statement) => statement.words.slice(1));
    const [scanIn, scanOut] = [unquote(field('ScanIn')[0]), unquote(field('ScanOut')[0])];
    const listed = listedCells(field('ScanCells'), flipFlops);
    const length = Number(field('ScanLength')[0] ?? listed.cells.length);
    if (!Number.isInteger(length)) {
      refuse(at, 'The ScanLength of this chain is no whole number. Correct it.');
    }
    const cells = listed.cells.length === length && !listed.unknown ? listed.cells : tracedCells(circuit, scanIn);
    if (cells.length !== length) {
      const names = listed.unknown ? `${circuit.name} has no flip-flop ${listed.unknown}, and ` : '';
      const cause = `${names}the netlist has ${cells.length} scan cells behind ${scanIn || 'its ScanIn'}`;
      refuse(at, `Chain ${unquote(words[1])} has ${length} cells, but ${cause}. Are the patterns for this netlist?`);
    }
    const [inversion] = field('ScanInversion');
    return { scanIn, scanOut, cells, inverted: inversion ? inversion === '1' : listed.inverted };
  });
}

/** A `!` between the names marks an inversion on the way. */
function listedCells(
  words: string[],
  flipFlops: Map<string, number>,
): Pick<StilChain, 'cells' | 'inverted'> & { unknown?: string } {
  const cells: StilChain['cells'] = [];
  let inverted = false;
  let unknown: string | undefined;
  for (const word of words.flatMap((each) => (each.startsWith('"') ? [each] : each.split(/(!)/).filter(Boolean)))) {
    const flipFlop = spellings(unquote(word))
      .map((name) => flipFlops.get(name))
      .find((index) => index !== undefined);
    if (word === '!') {
      inverted = !inverted;
    } else if (flipFlop === undefined) {
      unknown ??= unquote(word);
    } else {
      cells.push({ flipFlop, inverted });
    }
  }
  return { cells, inverted, unknown };
}

/** Tools write `top.core.count_reg.SI` for the instance `core/count_reg`, with or without the top and the pin. */
function spellings(name: string): string[] {
  const parts = name.split(/[./]/);
  const paths = [parts.slice(1, -1), parts.slice(0, -1), parts.slice(1), parts];
  return [name, ...paths.flatMap((path) => [path.join('/'), path.join('.')])];
}

function tracedCells(circuit: Circuit, scanIn: string): StilChain['cells'] {
  const isScanIn = (net: number): boolean => circuit.drivers[net] === Driver.Input && circuit.names[net] === scanIn;
  let inverted = false;
  const cells = traceChains(circuit).find(({ source }) => isScanIn(source))?.cells ?? [];
  return cells.map((cell) => {
    inverted = inverted !== cell.inverted;
    return { flipFlop: cell.flipFlop, inverted };
  });
}
