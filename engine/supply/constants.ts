/** The units that a spec may write, each with its quantity and its size in the unit that the engine counts in. */
export const UNITS = {
  V: { quantity: 'voltage', size: 1 },
  mV: { quantity: 'voltage', size: 1e-3 },
  Hz: { quantity: 'frequency', size: 1 },
  kHz: { quantity: 'frequency', size: 1e3 },
  MHz: { quantity: 'frequency', size: 1e6 },
  GHz: { quantity: 'frequency', size: 1e9 },
  ohm: { quantity: 'resistance', size: 1 },
  mA: { quantity: 'current', size: 1e-3 },
  uA: { quantity: 'current', size: 1e-6 },
  ps: { quantity: 'time', size: 1 },
  ns: { quantity: 'time', size: 1e3 },
  '%': { quantity: 'share', size: 1e-2 },
};

export type Unit = keyof typeof UNITS;

export interface Constant {
  amount: number;
  unit: Unit;
  mayBeZero?: boolean;
}

/** What an IR estimate takes for granted, unless a spec says otherwise. docs/supply.md says what each one means. */
export const CONSTANTS = {
  threshold: { amount: 0.15, unit: 'V' },
  load_current: { amount: 10, unit: 'uA' },
  segment_resistance: { amount: 1, unit: 'ohm' },
  bump_resistance: { amount: 1, unit: 'ohm' },
  via_resistance: { amount: 4, unit: 'ohm' },
  gate_delay: { amount: 15, unit: 'ps' },
  load_delay: { amount: 5, unit: 'ps', mayBeZero: true },
  margin: { amount: 3, unit: '%', mayBeZero: true },
} satisfies Record<string, Constant>;

export type ConstantName = keyof typeof CONSTANTS;
export type Constants = Record<ConstantName, number>;

export const CONSTANT_NAMES = Object.keys(CONSTANTS) as ConstantName[];
export const DEFAULT_VOLTS = 1.1;

export function withDefaults(given: Partial<Constants>): Constants {
  const valueOf = (name: ConstantName): number =>
    given[name] ?? CONSTANTS[name].amount * UNITS[CONSTANTS[name].unit].size;
  return Object.fromEntries(CONSTANT_NAMES.map((name) => [name, valueOf(name)])) as Constants;
}

/** As a spec writes it: `0.15 V`. */
export function amountText(value: number, unit: Unit): string {
  return `${Number((value / UNITS[unit].size).toPrecision(4))}${unit === '%' ? '' : ' '}${unit}`;
}
