import { inputNet } from '../circuit/add-cell.js';
import type { Cell, CellPin } from '../circuit/cell.js';
import type { Circuit, FlipFlop } from '../circuit/circuit.js';
import { scanAccessOf, type ScanAccess } from '../circuit/scan-access.js';
import { cellOf, linkSegment, pinsForcedInShift, type ScanLink } from '../circuit/scan-links.js';
import { latchLines } from './cell-verilog.js';
import type { CutNames } from './cut-names.js';

/** The Verilog that threads scan segments through the CUT's flip-flops, or else clears some of them. */
export class ScanWiring {
  /** Declarations and logic, which go before the flip-flops and cells. */
  readonly lines: string[] = [];
  /** What a cell's pin is connected to in place of its own net. */
  readonly pins = new Map<CellPin, string>();
  /** What a flip-flop that is no cell stores in place of its own data. */
  readonly data = new Map<FlipFlop, string>();
  /** The register of a flip-flop whose own net comes from an output-holding stage. */
  readonly registers = new Map<FlipFlop, string>();
  private readonly shift: string;

  constructor(
    private readonly circuit: Circuit,
    private readonly names: CutNames,
    segments: readonly (readonly number[])[],
    cleared: readonly number[] = [],
    holdsOutputs = false,
  ) {
    this.shift = `${names.prefix}${cleared.length > 0 ? 'clearing' : 'shift'}`;
    if (cleared.length > 0) {
      this.clear(cleared.flatMap((index) => linkSegment(circuit, [index])));
    }
    const linked = segments.map((segment) => linkSegment(circuit, segment));
    if (segments.length > 0) {
      this.lines.push(`wire ${this.shift} = bist_test & bist_scan_enable;`);
    }
    if (holdsOutputs) {
      circuit.flipFlops.forEach((flipFlop) => this.holdOutput(flipFlop));
    }
    this.forcePins(linked.flat());
    linked.forEach((links, index) => this.thread(links, index));
  }

  /** To a flip-flop, a clear is a shift that brings a 0. */
  private clear(links: ScanLink[]): void {
    this.lines.push(`wire ${this.shift} = bist_test & bist_clear;`);
    this.forcePins(links);
    links.forEach(({ flipFlop }) => this.select(flipFlop, "1'b0"));
  }

  private holdOutput(flipFlop: FlipFlop): void {
    const [state, held, shown] = [this.freshName('state'), this.freshName('held'), this.names.nets[flipFlop.q]];
    this.registers.set(flipFlop, state);
    this.lines.push(
      `reg ${state}, ${held};`,
      `assign ${shown} = bist_hold ? ${held} : ${state};`,
      `always @(posedge bist_clock) ${held} <= ${shown};`,
    );
  }

  private forcePins(links: ScanLink[]): void {
    const wires = new Map<string, string>();
    for (const { cell, control } of pinsForcedInShift(this.circuit, links)) {
      const net = this.names.nets[inputNet(cell, control.pin)];
      const value = control.active ? `${net} | ${this.shift}` : `${net} & ~${this.shift}`;
      const wire = wires.get(value) ?? this.wire('enable', value);
      wires.set(value, wire);
      this.pins.set(cell.pins[control.pin], wire);
    }
  }

  private thread(links: ScanLink[], segment: number): void {
    const scanIn = `bist_scan_in[${segment}]`;
    for (const { flipFlop, previous, wired, lockUp } of links) {
      if (!wired) {
        this.select(flipFlop, previous ? this.launch(previous, lockUp) : scanIn);
      }
    }
    const last = links.at(-1);
    this.lines.push(`assign bist_scan_out[${segment}] = ${last ? this.stateOf(last.flipFlop) : scanIn};`);
  }

  /** Makes the flip-flop store `bit` while shifting. */
  private select(flipFlop: FlipFlop, bit: string): void {
    const { nets } = this.names;
    const cell = cellOf(this.circuit, flipFlop);
    if (!cell) {
      this.data.set(flipFlop, `${this.shift} ? ${bit} : ${nets[flipFlop.pins?.data ?? flipFlop.next]}`);
      return;
    }
    const { pin, inverted } = accessOf(cell).input;
    const value = `${this.shift} ? ${inverted ? `~(${bit})` : bit} : ${nets[inputNet(cell, pin)]}`;
    this.pins.set(cell.pins[pin], this.wire('data', value));
  }

  /** A lock-up latch delays the bit by half a clock, so that a later clock in the next domain still takes the old one. */
  private launch(flipFlop: FlipFlop, lockUp: boolean): string {
    const state = this.stateOf(flipFlop);
    if (!lockUp) {
      return state;
    }
    const clock = flipFlop.pins?.clock;
    const isIdle = clock ? `${clock.active ? '!' : ''}${this.names.nets[clock.net]}` : '!bist_clock';
    const latch = this.freshName('lockup');
    this.lines.push(`reg ${latch};`, ...latchLines(`if (${isIdle}) ${latch} = ${state};`));
    return latch;
  }

  private stateOf(flipFlop: FlipFlop): string {
    const cell = cellOf(this.circuit, flipFlop);
    if (!cell) {
      return this.registers.get(flipFlop) ?? this.names.nets[flipFlop.q];
    }
    const { pin, inverted } = accessOf(cell).output;
    const { net } = cell.pins[pin];
    const output = net === undefined ? this.wire('state') : this.names.nets[net];
    this.pins.set(cell.pins[pin], output);
    return inverted ? `~${output}` : output;
  }

  private wire(kind: string, value?: string): string {
    const name = this.freshName(kind);
    this.lines.push(value ? `wire ${name} = ${value};` : `wire ${name};`);
    return name;
  }

  private freshName(kind: string): string {
    return `${this.names.prefix}${kind}_${this.lines.length}`;
  }
}

function accessOf(cell: Cell): ScanAccess {
  const access = scanAccessOf(cell.type);
  if (!access) {
    throw new Error(`The test rules let ${cell.name} pass, though it cannot be scanned.`);
  }
  return access;
}
