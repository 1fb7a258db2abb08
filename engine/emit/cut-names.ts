import { Driver, Role, type Circuit } from '../circuit/circuit.js';
import { NameTable } from '../circuit/name-table.js';
import { freePrefix, userIdentifier } from './verilog-names.js';

/** What the CUT's module calls things. Nets, ports and instances share one name space there. */
export class CutNames {
  /** Each net as an operand. */
  readonly nets: string[];
  readonly cells: string[];
  /** Starts the names of the wires that scan adds. */
  readonly prefix: string;
  /** The nets that are scalar ports, and so need no declaration of their own. */
  readonly ports = new Set<number>();
  /** The nets that need a declaration. */
  readonly declared: number[] = [];

  constructor(circuit: Circuit) {
    const taken = new NameTable();
    circuit.ports.forEach((port) => taken.intern(port.name));
    for (const { name, range, nets } of circuit.ports) {
      if (!range && circuit.names[nets[0]] === name) {
        this.ports.add(nets[0]);
      }
    }
    const claim = (name: string): string => {
      let free = name;
      while (!taken.add(free)) {
        free += '$';
      }
      return userIdentifier(free);
    };
    const written = writtenNets(circuit);
    this.nets = circuit.names.map((name, net) => {
      if (isLiteral(circuit, net)) {
        return name;
      }
      if (!written[net] || this.ports.has(net)) {
        return userIdentifier(name);
      }
      this.declared.push(net);
      return claim(name);
    });
    this.cells = circuit.cells.map((cell) => claim(cell.name));
    this.prefix = freePrefix(taken.names);
  }
}

function isLiteral(circuit: Circuit, net: number): boolean {
  const driver: Driver = circuit.drivers[net];
  return (
    (driver === Driver.Zero || driver === Driver.One) &&
    /^1'b[01]$/.test(circuit.names[net]) &&
    circuit.roles[net] === Role.Model
  );
}

/** 1 for the nets that appear in the Verilog: all but those that only model the inside of something. */
function writtenNets(circuit: Circuit): Uint8Array {
  const written = circuit.roles.map((role) => Number(role !== Role.Model));
  for (const cell of circuit.cells) {
    for (const { net } of cell.pins) {
      if (net !== undefined) {
        written[net] = 1;
      }
    }
  }
  return written;
}
