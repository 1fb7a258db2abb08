import { evaluate, pinsRead, settingsOf, type CellType, type Control, type Logic } from './cell.js';

/** How to shift through a flip-flop cell. */
export interface ScanAccess {
  /** With the `forced` pins at their active levels, the cell stores this pin. */
  input: Tap;
  forced: Control[];
  /** An output that shows the state. */
  output: Tap;
  /** The input is a pin that the cell has for scan alone. */
  dedicated: boolean;
}

export interface Tap {
  pin: number;
  inverted: boolean;
}

const MOST_DATA_PINS = 8;

const known = new WeakMap<CellType, ScanAccess | undefined>();

/** Uses the cell's scan pins where it has them, and otherwise the data pin that takes the fewest gates. */
export function scanAccessOf(type: CellType): ScanAccess | undefined {
  if (!known.has(type)) {
    known.set(type, findAccess(type));
  }
  return known.get(type);
}

function findAccess(type: CellType): ScanAccess | undefined {
  const output = stateOutput(type);
  const pins = type.storage ? pinsRead(type.storage.next) : [];
  if (!type.storage || !output || pins.length > MOST_DATA_PINS) {
    return undefined;
  }
  const { next } = type.storage;
  const scanIn = type.storage.scanIn ?? pins.find((pin) => /^(SI|SD|TI|SCD|SDI|SIN)$/i.test(type.pins[pin].name));
  const ways = pins.flatMap((pin) =>
    forcings(pins.filter((other) => other !== pin)).flatMap((forced) =>
      [false, true]
        .filter((inverted) => stores(next, { pin, inverted }, forced, pins))
        .map((inverted) => ({ input: { pin, inverted }, forced, output, dedicated: pin === scanIn })),
    ),
  );
  const cost = (way: ScanAccess): number => way.forced.length + (way.dedicated ? 0 : MOST_DATA_PINS);
  return ways.sort((a, b) => cost(a) - cost(b))[0];
}

function stateOutput(type: CellType): Tap | undefined {
  const taps = type.pins.flatMap(({ logic, enable }, pin) => {
    const showsState =
      logic && !enable && pinsRead(logic).length === 0 && evaluate(logic, 0, 0) !== evaluate(logic, 0, 1);
    return showsState ? [{ pin, inverted: evaluate(logic, 0, 0) === 1 }] : [];
  });
  return taps.find((tap) => !tap.inverted) ?? taps[0];
}

/** Every way to force some of `pins`. */
function forcings(pins: number[]): Control[][] {
  return pins.reduce<Control[][]>(
    (ways, pin) =>
      ways.flatMap((way): Control[][] => [way, [...way, { pin, active: 0 }], [...way, { pin, active: 1 }]]),
    [[]],
  );
}

function stores(next: Logic, input: Tap, forced: Control[], pins: number[]): boolean {
  const fixed = forced.reduce((bits, { pin, active }) => bits | (active << pin), 0);
  const free = pins.filter((pin) => !forced.some((control) => control.pin === pin));
  return settingsOf(free).every((setting) => {
    const wanted = ((setting >> input.pin) & 1) ^ Number(input.inverted);
    return evaluate(next, setting | fixed, 0) === wanted && evaluate(next, setting | fixed, 1) === wanted;
  });
}
