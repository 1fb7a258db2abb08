import { signalAt } from '../../circuit/add-cell.js';
import type { CircuitBuilder } from '../../circuit/builder.js';
import {
  evaluate,
  not,
  pinsRead,
  settingsOf,
  type CellType,
  type Control,
  type Logic,
  type Pin,
  type Storage,
} from '../../circuit/cell.js';
import { Driver, flip, inverts, type Signal } from '../../circuit/circuit.js';
import type { Register } from '../../circuit/draft.js';

const MOST_PINS = 16;
const MOST_NODES = 400;

/**
 * The cell that an elaborated module describes, if it is as small as library cells are: a few single pins, and at most
 * one flip-flop or latch whose clock and resets come straight from pins.
 */
export function cellOfModel(model: CircuitBuilder): CellType | undefined {
  const { ports, registers, cells } = model;
  if (
    ports.length > MOST_PINS ||
    ports.some(({ range }) => range) ||
    registers.length > 1 ||
    cells.some(({ type }) => !type.builtIn)
  ) {
    return undefined;
  }
  try {
    const reader = new ModelReader(model);
    const pins = ports.map(({ name, direction, nets }) =>
      direction === 'input' ? { name, direction } : reader.output(name, nets[0]),
    );
    return asClockGate({ name: model.name, pins, storage: registers[0] && reader.storage(registers[0]) });
  } catch (error) {
    if (error instanceof NoCell) {
      return undefined;
    }
    throw error;
  }
}

class NoCell extends Error {}

const OPERATORS: Partial<Record<Driver, 'and' | 'or' | 'xor'>> = {
  [Driver.And]: 'and',
  [Driver.Nand]: 'and',
  [Driver.Or]: 'or',
  [Driver.Nor]: 'or',
  [Driver.Xor]: 'xor',
  [Driver.Xnor]: 'xor',
};

class ModelReader {
  private nodes = 0;

  constructor(private readonly model: CircuitBuilder) {}

  output(name: string, net: number): Pin {
    const drivers = this.model.buses.get(net) ?? [];
    if (drivers.length !== 1) {
      return { name, direction: 'output', logic: this.logicOf(net) };
    }
    const { cell, pin, value } = drivers[0];
    const { enable } = cell.type.pins[pin];
    const control = enable && this.controlOf(signalAt(cell, enable));
    return { name, direction: 'output', logic: this.logicOf(value), enable: control };
  }

  storage({ kind, data, clock, resets }: Register): Storage {
    if (!clock) {
      throw new NoCell();
    }
    const controls = resets.map((reset) => ({ ...this.controlOf(reset), value: reset.value }));
    return { kind, next: this.logicOf(data), clock: this.controlOf(clock), resets: controls };
  }

  private controlOf({ net, active }: Signal): Control {
    const logic = this.logicOf(net);
    const bare = logic.op === 'not' ? logic.operand : logic;
    if (bare.op !== 'pin') {
      throw new NoCell();
    }
    return { pin: bare.pin, active: bare === logic ? active : flip(active) };
  }

  private logicOf(net: number): Logic {
    const driver = this.model.drivers[net];
    if (driver === undefined || ++this.nodes > MOST_NODES) {
      throw new NoCell();
    }
    if (driver === Driver.Input) {
      return {
        op: 'pin',
        pin: this.model.ports.findIndex((port) => port.direction === 'input' && port.nets[0] === net),
      };
    }
    if (driver === Driver.FlipFlop) {
      return { op: 'state' };
    }
    if (driver === Driver.Zero || driver === Driver.One) {
      return { op: 'constant', value: driver === Driver.One ? 1 : 0 };
    }
    const operands = this.model.fanins.of(net).map((fanin) => this.logicOf(fanin));
    const op = OPERATORS[driver];
    const logic = op && operands.length > 1 ? { op, operands } : operands[0];
    return inverts(driver) ? not(logic) : logic;
  }
}

/** A latch that opens while the clock is low, ANDed with that clock, is a clock gate. */
function asClockGate(type: CellType): CellType {
  const { storage } = type;
  const outputs = type.pins.filter(({ direction }) => direction === 'output');
  const logic = outputs[0]?.logic;
  if (
    storage?.kind !== 'latch' ||
    storage.clock.active === 1 ||
    outputs.length !== 1 ||
    !logic ||
    pinsRead(storage.next).length === 0
  ) {
    return type;
  }
  const { pin } = storage.clock;
  const gates = settingsOf([...new Set([pin, ...pinsRead(logic)])]).every(
    (setting) => evaluate(logic, setting, 0) === 0 && evaluate(logic, setting, 1) === ((setting >> pin) & 1),
  );
  if (!gates || settingsOf(pinsRead(storage.next)).every((setting) => evaluate(storage.next, setting) === 0)) {
    return type;
  }
  const pins = type.pins.map((each): Pin => (each.logic ? { ...each, logic: { op: 'state' } } : each));
  return { ...type, pins, storage: { ...storage, kind: 'clockGate', clock: { pin, active: 1 } } };
}
