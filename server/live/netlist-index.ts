import { Driver } from '../../engine/circuit/circuit.js';
import { indexOfName, nameAt, packNames, searchNames } from '../../engine/circuit/name-list.js';
import type { CircuitSummary } from '../../engine/flow/circuit-summary.js';
import type { ItemEntry } from '../../language/items/entry.js';

/** A circuit's signals by name. It builds nothing beforehand, so that a large circuit does not hold up the server. */
export class NetlistIndex {
  constructor(readonly circuit: CircuitSummary) {}

  /** An output's wrapper cell, `NAME_PO`, stands for the output's net. */
  netOf(name: string): number | undefined {
    return this.netCalled(name) ?? this.netCalled(name.replace(/(_PO)+$/, ''));
  }

  /** The signals of a kind whose names hold `part` in either case, in the circuit's order. The module has no net. */
  *search(kind: Required<ItemEntry>['names'], part: string): Generator<{ name: string; net?: number }> {
    const { name, names, inputs, scanCells, internal } = this.circuit;
    const signals = kind === 'input' ? inputs : scanCells;
    const list = { module: packNames([name]), net: names, input: signals.names, cell: signals.names }[kind];
    for (const index of searchNames(list, part)) {
      const net = { module: undefined, net: index, input: signals.nets[index], cell: signals.nets[index] }[kind];
      if (kind !== 'net' || !internal[index]) {
        yield { name: nameAt(list, index), net };
      }
    }
  }

  /** `input`, `flip-flop`, `NAND gate, output` and the like. */
  roleOf(name: string, net: number | undefined): string {
    if (net === undefined) {
      return 'module';
    }
    const { clocks, drivers, outputs } = this.circuit;
    const driver = clocks.includes(net) ? 'clock' : describeDriver(drivers[net]);
    const isOutput = outputs.nets.includes(net) && indexOfName(outputs.names, name) !== undefined;
    return isOutput ? `${driver}, output` : driver;
  }

  private netCalled(name: string): number | undefined {
    const { names, outputs } = this.circuit;
    const net = indexOfName(names, name);
    const output = net === undefined ? indexOfName(outputs.names, name) : undefined;
    return output === undefined ? net : outputs.nets[output];
  }
}

function describeDriver(driver: Driver): string {
  const words: Partial<Record<Driver, string>> = {
    [Driver.Input]: 'input',
    [Driver.FlipFlop]: 'flip-flop',
    [Driver.Zero]: 'constant 0',
    [Driver.One]: 'constant 1',
  };
  return words[driver] ?? `${Driver[driver].toUpperCase()} gate`;
}
