import type { Bit, CellType, Pin } from './cell.js';

/** Pins D, G and Q, by the level of G that opens the latch. */
export const LATCHES = [latch(0), latch(1)];

/** Pins A, E and Y, by the level of E that makes it drive. */
export const TRI_STATES = [triState(0), triState(1)];

function latch(active: Bit): CellType {
  return {
    name: active ? 'latch' : 'latch_n',
    builtIn: true,
    pins: [input('D'), input('G'), { name: 'Q', direction: 'output', logic: { op: 'state' } }],
    storage: { kind: 'latch', next: { op: 'pin', pin: 0 }, clock: { pin: 1, active }, resets: [] },
  };
}

function triState(active: Bit): CellType {
  const output: Pin = { name: 'Y', direction: 'output', logic: { op: 'pin', pin: 0 }, enable: { pin: 1, active } };
  return { name: active ? 'tristate' : 'tristate_n', builtIn: true, pins: [input('A'), input('E'), output] };
}

function input(name: string): Pin {
  return { name, direction: 'input' };
}
