import { settingsOf, type Bit, type Control } from '../../circuit/cell.js';

/** The flip-flop or latch that a primitive's state table describes. Settings hold input `i` in bit `i`. */
export interface TableStorage {
  isLatch: boolean;
  clock: Control;
  /** The strongest first. */
  resets: (Control & { value: Bit })[];
  /** The other inputs that matter. */
  data: number[];
  next(setting: number, state: number): number | undefined;
}

const MOST_INPUTS = 8;

/** Tries the table on every input of 0 and 1, to find what it is. Nothing where it is neither flip-flop nor latch. */
export function recognizeStorage(rows: string[], inputs: number): TableStorage | undefined {
  const table = new StateTable(rows);
  if (inputs > MOST_INPUTS || table.rows.some((row) => row.inputs.length !== inputs)) {
    return undefined;
  }
  // A timing check's notifier only ever makes the state unknown.
  let free = Array.from({ length: inputs }, (_, pin) => pin).filter((pin) =>
    table.rows.some((row) => !'?*'.includes(row.inputs[pin])),
  );
  let idle = 0;
  const resets: TableStorage['resets'] = [];
  for (let reset = findReset(table, free, idle); reset; reset = findReset(table, free, idle)) {
    const { pin, active } = reset;
    resets.push(reset);
    free = free.filter((other) => other !== pin);
    idle |= (active ^ 1) << pin;
  }
  return controlsOf(free).flatMap((clock) => {
    const storage = asClock(
      table,
      clock,
      free.filter((pin) => pin !== clock.pin),
      idle,
    );
    return storage ? [{ ...storage, resets }] : [];
  })[0];
}

const STATES = [0, 1] as const;

function controlsOf(pins: number[]): Control[] {
  return pins.flatMap((pin) => STATES.map((active) => ({ pin, active })));
}

function findReset(table: StateTable, free: number[], idle: number): TableStorage['resets'][number] | undefined {
  const candidates = controlsOf(free).flatMap((control) => STATES.map((value) => ({ ...control, value })));
  return candidates.find(({ pin, active, value }) =>
    settingsOf(free.filter((other) => other !== pin)).every((setting) =>
      STATES.every((state) => table.step(idle | setting | (active << pin), undefined, state) === value),
    ),
  );
}

function asClock(
  table: StateTable,
  clock: Control,
  data: number[],
  idle: number,
): Omit<TableStorage, 'resets'> | undefined {
  const [open, shut] = [clock.active, clock.active ^ 1].map((level) => idle | (level << clock.pin));
  const always = (holds: (setting: number, state: number) => boolean): boolean =>
    settingsOf(data).every((setting) => STATES.every((state) => holds(setting, state)));
  const next = (setting: number, state: number): number | undefined => table.step(open | setting, clock.pin, state);
  const afterData = (base: number, expected: TableStorage['next']): boolean =>
    always((setting, state) =>
      data.every((pin) => table.step(base | setting, pin, state) === expected(setting, state)),
    );
  const keep = (_: number, state: number): number => state;
  const stores =
    always(
      (setting, state) => next(setting, state) !== undefined && table.step(shut | setting, clock.pin, state) === state,
    ) &&
    !always((setting, state) => next(setting, state) === state) &&
    afterData(shut, keep);
  const isLatch = !afterData(open, keep);
  return stores && (!isLatch || afterData(open, next)) ? { isLatch, clock, data, next } : undefined;
}

class StateTable {
  readonly rows: { inputs: string[]; state: string; next: string }[];

  constructor(rows: string[]) {
    this.rows = rows.map((row) => {
      const [inputs, state = '', next = ''] = row.split(':');
      return { inputs: inputs.match(/\(..\)|./g) ?? [], state, next };
    });
  }

  /** The state once input `changed` has gone to its value in `setting`. A row of levels overrules one with an edge. */
  step(setting: number, changed: number | undefined, state: number): number | undefined {
    const find = (edgeAt: number | undefined): string | undefined =>
      this.rows.find(
        (row) =>
          isLevel(row.state, state) &&
          row.inputs.every((symbol, pin) => (pin === edgeAt ? isEdge : isLevel)(symbol, (setting >> pin) & 1)),
      )?.next;
    const next = find(undefined) ?? find(changed);
    return new Map([
      ['0', 0],
      ['1', 1],
      ['-', state],
    ]).get(next ?? '');
  }
}

function isLevel(symbol: string, value: number): boolean {
  return symbol === '?' || symbol === 'b' || symbol === `${value}`;
}

function isEdge(symbol: string, to: number): boolean {
  return symbol.length === 4
    ? isLevel(symbol[1], to ^ 1) && isLevel(symbol[2], to)
    : (to ? '*rp' : '*fn').includes(symbol);
}
