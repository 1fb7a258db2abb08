import type { Circuit } from '../engine/circuit/circuit.js';
import type { Problem } from '../engine/circuit/problem.js';
import type { PatternSet } from '../engine/formats/patterns.js';
import { loadCircuit, type LoadedCircuit } from '../server/host/netlists.js';
import { loadPatternFile } from '../server/host/pattern-files.js';
import { fileNamed } from '../server/host/read-text.js';

/** What a `cut` block can say. */
export interface NetlistOptions {
  top?: string;
  /** Liberty files, and Verilog files of cell models. */
  libraries?: string[];
  /** For each module that has a stand-in, its file. */
  models?: Record<string, string>;
  clocks?: string[];
  /** For each reset, its active level. */
  resets?: Record<string, 'low' | 'high'>;
  constraints?: Record<string, 0 | 1>;
}

/** Reads a netlist or RTL from one or several files, and applies the test rules. Rejects with an `InputError`. */
export async function loadNetlist(
  files: string | [string, ...string[]],
  options: NetlistOptions = {},
): Promise<LoadedCircuit> {
  const [netlist, ...moreNetlists] = [files].flat().map(fileNamed);
  if (!netlist) {
    throw new RangeError('Give at least one netlist file.');
  }
  const { at } = netlist;
  const { top, libraries = [], models = {}, clocks = [], resets = {}, constraints = {} } = options;
  return loadCircuit({
    name: 'cut',
    at,
    netlist,
    moreNetlists,
    top: top === undefined ? undefined : { name: top, at },
    libraries: libraries.map(fileNamed),
    models: Object.entries(models).map(([name, file]) => ({ name, at, file: fileNamed(file) })),
    clocks: clocks.map((name) => ({ name, at })),
    resets: Object.entries(resets).map(([name, active]) => ({ name, at, active })),
    constraints: Object.entries(constraints).map(([name, value]) => ({ name, at, value })),
  });
}

/** Reads STIL, a `.pat` file or plain rows. Warnings are added to `problems`. Throws an `InputError`. */
export function loadPatterns(file: string, circuit: Circuit, problems: Problem[] = []): PatternSet {
  return loadPatternFile(fileNamed(file), circuit, problems);
}
