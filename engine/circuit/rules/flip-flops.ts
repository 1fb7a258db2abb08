import { readPin } from '../add-cell.js';
import type { CircuitBuilder } from '../builder.js';
import { Driver, flip, Role, type Bit, type FlipFlop } from '../circuit.js';
import type { Register } from '../draft.js';
import { refuse } from '../problem.js';
import { scanAccessOf } from '../scan-access.js';
import type { Clocking } from './clocks.js';
import type { Repairs } from './repairs.js';

/** Lists the flip-flops, each with its clock gates and resets folded into the value that it captures. */
export function addFlipFlops({ builder, scanCells }: Repairs, clocking: Map<Register, Clocking>): void {
  const enables = new GateEnables(builder, clocking);
  const domains = new Map<string | undefined, number>([[undefined, 0]]);
  for (const register of builder.registers) {
    if (register.kind === 'clockGate') {
      builder.drivers[register.state] = Driver.Zero;
    } else if (register.kind === 'flipFlop') {
      const { state, data, clock, resets, cell } = register;
      const { gate, domain, port } = clocking.get(register) ?? {};
      builder.at = builder.places.at(state);
      checkScannable(builder, register);
      domains.set(domain, domains.get(domain) ?? domains.size);
      const next = foldResets(builder, register, gate ? enables.hold(gate, register) : data);
      const flipFlop: FlipFlop = { q: state, next };
      if (clock || resets.length > 0) {
        flipFlop.pins = { data, clock, resets, domain: domains.get(domain) ?? 0, port, cell };
      }
      builder.flipFlops.push(flipFlop);
    }
  }
  scanCells.forEach((scanCell) => builder.flipFlops.push(scanCell));
}

function checkScannable(builder: CircuitBuilder, { cell }: Register): void {
  if (cell !== undefined && !scanAccessOf(builder.cells[cell].type)) {
    const { name, type } = builder.cells[cell];
    refuse(
      builder.at,
      `${name} cannot be scanned: ${type.name} has no plain way to store and show a bit. Map it to a D flip-flop.`,
    );
  }
}

/** The net that shows `data` unless one of the register's resets is active. */
export function foldResets(builder: CircuitBuilder, register: Register, data: number): number {
  const stem = builder.names[register.state];
  return register.resets.reduceRight((next, { active, value }, index) => {
    const control = resetAt(builder, register, index, value ? active : flip(active));
    return builder.addInternal(`${stem}$reset${index}`, Role.Model, value ? Driver.Or : Driver.And, [next, control]);
  }, data);
}

/** A net that is 1 while the reset is at `level`. */
function resetAt(builder: CircuitBuilder, register: Register, index: number, level: Bit): number {
  const cell = builder.cellOf(register);
  if (cell?.type.storage) {
    return readPin(builder, cell, cell.type.storage.resets[index].pin, level);
  }
  const { net } = register.resets[index];
  return level
    ? net
    : builder.addInternal(`${builder.names[register.state]}$not${index}`, Role.Model, Driver.Not, [net]);
}

/** Whether each clock gate, and all those before it, pass the capture clock. */
class GateEnables {
  private readonly known = new Map<Register, { open: number; shut: number }>();

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly clocking: Map<Register, Clocking>,
  ) {}

  /** The flip-flop's data where `gate` is open, and otherwise its own state. */
  hold(gate: Register, flipFlop: Register): number {
    const { open, shut } = this.known.get(gate) ?? this.add(gate);
    const stored = this.model(flipFlop, 'stored', Driver.And, [open, flipFlop.data]);
    const kept = this.model(flipFlop, 'kept', Driver.And, [shut, flipFlop.state]);
    return this.model(flipFlop, 'gated', Driver.Or, [stored, kept]);
  }

  private add(gate: Register): { open: number; shut: number } {
    const enables: number[] = [];
    for (let step: Register | undefined = gate; step; step = this.clocking.get(step)?.gate) {
      enables.push(step.data);
    }
    const open = this.model(gate, 'open', Driver.And, enables);
    const nets = { open, shut: this.model(gate, 'shut', Driver.Not, [open]) };
    this.known.set(gate, nets);
    return nets;
  }

  private model({ state }: Register, part: string, driver: Driver, fanins: number[]): number {
    return this.builder.addInternal(`${this.builder.names[state]}$${part}`, Role.Model, driver, fanins);
  }
}
