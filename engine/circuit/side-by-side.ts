import type { Circuit } from './circuit.js';
import { netCount } from './circuit.js';
import type { CutPlan, Named } from './cut-plan.js';
import { refuse } from './problem.js';
import { renumberCell, renumberFlipFlop } from './renumber.js';

/** The plan of several CUTs under one test. Each one's signals get its name in front: `core_reset`. */
export function sharedPlan(members: CutPlan[]): CutPlan {
  const gathered = <T extends Named>(listOf: (member: CutPlan) => T[] | undefined): T[] =>
    members.flatMap((member) =>
      (listOf(member) ?? []).map((item) => ({ ...item, name: `${member.name}_${item.name}` })),
    );
  return {
    name: members.map(({ name }) => name).join('_'),
    at: members[0].at,
    netlist: members[0].netlist,
    clocks: gathered(({ clocks }) => clocks),
    resets: gathered(({ resets }) => resets),
    constraints: gathered(({ constraints }) => constraints),
    members,
  };
}

/** The circuits of a shared plan's members as one, with their ports in the same order. */
export function sideBySide({ name, at, members = [] }: CutPlan, circuits: Circuit[]): Circuit {
  const files = [...new Set(circuits.flatMap((circuit) => circuit.files))];
  const start = { net: 0, pin: 0, cell: 0 };
  const parts = circuits.map((circuit, index) => {
    const part = moved(circuit, `${members[index].name}_`, start, files);
    start.net += netCount(circuit);
    start.pin += circuit.fanins.length;
    start.cell += circuit.cells.length;
    return part;
  });
  const joined = <T>(listOf: (part: Circuit) => Iterable<T>): T[] => parts.flatMap((part) => [...listOf(part)]);
  const ports = joined((part) => part.ports);
  const clash = ports.find((port, index) => ports.findIndex((other) => other.name === port.name) < index);
  if (clash) {
    refuse(at, `Two of the CUTs would each have a port ${clash.name}. Rename one of the cut blocks.`);
  }
  return {
    name,
    drivers: Uint8Array.from(joined((part) => part.drivers)),
    faninStart: Int32Array.from([...joined((part) => part.faninStart.subarray(0, -1)), start.pin]),
    fanins: Int32Array.from(joined((part) => part.fanins)),
    names: joined((part) => part.names),
    internal: Uint8Array.from(joined((part) => part.internal)),
    files,
    fileOf: Uint16Array.from(joined((part) => part.fileOf)),
    lineOf: Int32Array.from(joined((part) => part.lineOf)),
    ports,
    inputs: joined((part) => part.inputs),
    outputs: joined((part) => part.outputs),
    flipFlops: joined((part) => part.flipFlops),
    clocks: joined((part) => part.clocks),
    held: new Map(joined((part) => part.held)),
    roles: Uint8Array.from(joined((part) => part.roles)),
    cells: joined((part) => part.cells),
    overrides: joined((part) => part.overrides),
    members: circuits,
  };
}

function moved(
  circuit: Circuit,
  prefix: string,
  start: Record<'net' | 'pin' | 'cell', number>,
  files: string[],
): Circuit {
  const numbers = new Int32Array(netCount(circuit)).map((_, net) => start.net + net);
  const renumbered = (net: number): number => numbers[net];
  const flipFlops = circuit.flipFlops.map((flipFlop) => renumberFlipFlop(flipFlop, numbers));
  flipFlops.forEach(({ pins }) => {
    if (pins?.cell !== undefined) {
      pins.cell += start.cell;
    }
  });
  return {
    ...circuit,
    faninStart: circuit.faninStart.map((pin) => start.pin + pin),
    fanins: circuit.fanins.map(renumbered),
    // A literal is written by its name.
    names: circuit.names.map((name) => (/^1'b[01]$/.test(name) ? name : prefix + name)),
    fileOf: circuit.fileOf.map((file) => files.indexOf(circuit.files[file])),
    ports: circuit.ports.map((port) => ({ ...port, name: prefix + port.name, nets: port.nets.map(renumbered) })),
    inputs: circuit.inputs.map(renumbered),
    outputs: circuit.outputs.map(({ name, net }) => ({ name: prefix + name, net: numbers[net] })),
    flipFlops,
    clocks: circuit.clocks.map(renumbered),
    held: new Map([...circuit.held].map(([net, value]) => [numbers[net], value])),
    cells: circuit.cells.map((cell) => ({ ...renumberCell(cell, numbers), name: prefix + cell.name })),
    overrides: circuit.overrides.map((override) => ({
      ...override,
      net: numbers[override.net],
      normal: numbers[override.normal],
    })),
  };
}
