import type { Cell } from './cell.js';
import {
  Driver,
  Role,
  type Bit,
  type Circuit,
  type FlipFlop,
  type Output,
  type Override,
  type Port,
} from './circuit.js';
import { checkDrivers } from './checks.js';
import type { Draft, Register, TriState } from './draft.js';
import { FaninLists } from './fanin-lists.js';
import { NameTable } from './name-table.js';
import { orderNets } from './order.js';
import { PlaceList } from './place-list.js';
import { refuse, type Place, type Problem } from './problem.js';
import { renumber } from './renumber.js';

/** The most nets that a flat circuit may have. */
export const MOST_NETS = 5_000_000;

const NO_FANINS: readonly number[] = [];

/**
 * A circuit in the making. Readers add nets and drivers in any order; `build` checks them and numbers them for
 * simulation. Until then a net is its index in the arrays below.
 */
export class CircuitBuilder implements Draft {
  private readonly table = new NameTable();
  readonly names = this.table.names;
  readonly drivers: (Driver | undefined)[] = [];
  readonly fanins = new FaninLists();
  readonly internal: boolean[] = [];
  /** Where each net's driver stands, or its first mention while it has none. */
  readonly places = new PlaceList();
  readonly ports: Port[] = [];
  readonly outputs: Output[] = [];
  readonly flipFlops: FlipFlop[] = [];
  readonly clocks = new Set<number>();
  readonly held = new Map<number, Bit>();
  readonly roles: Role[] = [];
  readonly cells: Cell[] = [];
  readonly overrides: Override[] = [];
  readonly aliases = new Set<number>();
  /** These three wait for `applyTestRules`, which turns them into flip-flops and gates. */
  readonly registers: Register[] = [];
  readonly buses = new Map<number, TriState[]>();
  readonly blackBoxes: { cell: Cell; at: Place }[] = [];
  private readonly constants: number[] = [];

  /** `at` is where the reader stands: it is moved along, and what is added takes its place from it. */
  constructor(
    public name: string,
    public at: Place,
    readonly problems: Problem[] = [],
  ) {}

  /** The net called `text.slice(start, end)`, made at its first mention. */
  net(text: string, start = 0, end = text.length): number {
    const net = this.table.intern(text, start, end);
    return net < this.drivers.length ? net : this.addNet(net, false);
  }

  find(name: string): number | undefined {
    const net = this.table.find(name);
    return net < 0 ? undefined : net;
  }

  /** A new net, called `stem` or, where that is taken, `stem$N`. */
  freshNet(stem: string, internal = false): number {
    const net = this.names.length;
    let name = stem;
    for (let suffix = net; !this.table.add(name); suffix++) {
      name = `${stem}$${suffix}`;
    }
    return this.addNet(net, internal);
  }

  /** A net inside a cell. No netlist's name has a space, so this one is unique without being looked up. */
  cellNet(cell: string, signal: number): number {
    return this.addNet(this.table.append(`${cell} ${this.cells.length}.${signal}`), true);
  }

  drive(net: number, driver: Driver, fanins: readonly number[] = NO_FANINS): number {
    if (this.drivers[net] !== undefined) {
      this.refuseSecondDriver(net);
    }
    this.drivers[net] = driver;
    this.fanins.set(net, fanins);
    this.places.set(net, this.at);
    return net;
  }

  /** A new internal net with its driver. */
  addInternal(stem: string, role: Role, driver: Driver, fanins?: readonly number[]): number {
    const net = this.freshNet(stem, true);
    this.roles[net] = role;
    return this.drive(net, driver, fanins);
  }

  /** The net of a literal 0 or 1. */
  constant(value: Bit): number {
    return (this.constants[value] ??= this.addInternal(`1'b${value}`, Role.Model, value ? Driver.One : Driver.Zero));
  }

  alias(net: number, source: number): void {
    this.drive(net, Driver.Buf, [source]);
    this.aliases.add(net);
  }

  addInput(name: string, nets: number[], range?: Port['range']): void {
    nets.forEach((net) => this.drive(net, Driver.Input));
    this.ports.push({ name, direction: 'input', nets, ...(range && { range }) });
  }

  addOutput(name: string, nets: number[], range?: Port['range']): void {
    const port: Port = { name, direction: 'output', nets, ...(range && { range }) };
    this.ports.push(port);
    nets.forEach((net, bit) => this.outputs.push({ name: portBitName(port, bit), net }));
  }

  addFlipFlop(flipFlop: FlipFlop): void {
    this.drive(flipFlop.q, Driver.FlipFlop);
    this.flipFlops.push(flipFlop);
  }

  addRegister(register: Register): void {
    this.drive(register.state, Driver.FlipFlop);
    this.registers.push(register);
  }

  /** The library cell that a register is, if it is one. */
  cellOf({ cell }: Register): Cell | undefined {
    return cell === undefined ? undefined : this.cells[cell];
  }

  build(): Circuit {
    checkDrivers(this);
    return renumber(this, orderNets(this));
  }

  /** Completes the net whose name was added last. */
  private addNet(net: number, internal: boolean): number {
    if (net >= MOST_NETS) {
      refuse(this.at, `The circuit has more than ${MOST_NETS} nets. Test its blocks one at a time.`);
    }
    this.drivers.push(undefined);
    this.fanins.addNet();
    this.internal.push(internal);
    this.roles.push(Role.Own);
    this.places.push(this.at);
    return net;
  }

  private refuseSecondDriver(net: number): never {
    const { file, line } = this.places.at(net);
    const where = file === this.at.file ? `line ${line}` : `${file}:${line}`;
    const first = this.drivers[net] === Driver.Input ? `it is an input (${where})` : `the other is at ${where}`;
    refuse(this.at, `Net ${this.names[net]} has two drivers: ${first}. Remove one, or give it a net of its own.`);
  }
}

/** The name of a port's `bit`-th net, counted from the left. */
export function portBitName({ name, range }: Pick<Port, 'name' | 'range'>, bit: number): string {
  if (!range) {
    return name;
  }
  return `${name}[${range.left >= range.right ? range.left - bit : range.left + bit}]`;
}
