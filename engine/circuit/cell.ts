export type Bit = 0 | 1;

/** An instance of a library cell or a black box. */
export interface Cell {
  /** With its path from the top module: `core/alu/U12`. */
  name: string;
  type: CellType;
  /** One for each of the type's pins. */
  pins: CellPin[];
}

export interface CellPin {
  /** Absent for an output that is left open. */
  net?: number;
  /**
   * An input pin is input `position` of the gate `reader` and of no other, so a fault on the pin is a fault on that
   * branch. A pin that the test does not see, such as a clock, has no reader.
   */
  reader?: number;
  position: number;
}

export interface CellType {
  name: string;
  /** In the library's own unit. */
  area?: number;
  pins: Pin[];
  storage?: Storage;
  blackBox?: BlackBox;
  /** A latch or tri-state driver of the netlist's own, which no library defines. */
  builtIn?: boolean;
}

export interface Pin {
  name: string;
  direction: 'input' | 'output';
  /** In farads. */
  capacitance?: number;
  /** What an output shows. A black box's outputs have none. */
  logic?: Logic;
  /** A tri-state output drives only while this pin is active. */
  enable?: Control;
}

export type Logic =
  | { op: 'pin'; pin: number }
  | { op: 'state' }
  | { op: 'constant'; value: Bit }
  | { op: 'not'; operand: Logic }
  | { op: 'and' | 'or' | 'xor'; operands: Logic[] };

export interface Control {
  pin: number;
  active: Bit;
}

/**
 * A flip-flop stores `next` when its clock turns active, and a latch while it is active. A clock gate's state is its
 * gated clock: it passes an active pulse if `next` was 1 just before.
 */
export interface Storage {
  kind: 'flipFlop' | 'latch' | 'clockGate';
  next: Logic;
  clock: Control;
  /** Asynchronous, the strongest first. */
  resets: (Control & { value: Bit })[];
  /** The pin that the library names as scan input. */
  scanIn?: number;
}

/** A module whose inside a test does not know. Its type has a pin for each bit of each port, in order. */
export interface BlackBox {
  ports: { name: string; direction: 'input' | 'output'; width: number }[];
  /** What the instance sets, each value as a Verilog literal. */
  parameters: { name: string; value: string }[];
  /** Verilog that defines the module for simulation. */
  model?: string;
  /** How a test knows what the box answers, so that it need not be bounded. */
  known?: 'responses' | 'model';
}

export function not(operand: Logic): Logic {
  return operand.op === 'not' ? operand.operand : { op: 'not', operand };
}

/** The value of `logic` where pin `i` is bit `i` of `pins`. */
export function evaluate(logic: Logic, pins: number, state = 0): number {
  switch (logic.op) {
    case 'pin':
      return (pins >> logic.pin) & 1;
    case 'state':
      return state;
    case 'constant':
      return logic.value;
    case 'not':
      return evaluate(logic.operand, pins, state) ^ 1;
    case 'and':
      return Number(logic.operands.every((operand) => evaluate(operand, pins, state) === 1));
    case 'or':
      return Number(logic.operands.some((operand) => evaluate(operand, pins, state) === 1));
    case 'xor':
      return logic.operands.reduce((parity, operand) => parity ^ evaluate(operand, pins, state), 0);
  }
}

/** `evaluate` holds a cell's pins in one integer. */
export const MOST_PINS = 30;

/** The pins that `logic` reads, each once. */
export function pinsRead(logic: Logic): number[] {
  switch (logic.op) {
    case 'pin':
      return [logic.pin];
    case 'state':
    case 'constant':
      return [];
    case 'not':
      return pinsRead(logic.operand);
    default:
      return [...new Set(logic.operands.flatMap(pinsRead))];
  }
}

/** Every way to set `pins`, in the form that `evaluate` takes. */
export function settingsOf(pins: readonly number[]): number[] {
  return pins.reduce((settings, pin) => settings.flatMap((setting) => [setting, setting | (1 << pin)]), [0]);
}

export function blackBoxType(name: string, blackBox: BlackBox): CellType {
  const pins = blackBox.ports.flatMap(({ name, direction, width }) =>
    Array.from({ length: width }, (_, bit) => ({ name: width > 1 ? `${name}[${width - 1 - bit}]` : name, direction })),
  );
  return { name, pins, blackBox };
}
