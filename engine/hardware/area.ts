import { GateKind } from './gates.js';
import type { Block } from './hardware.js';
import { romsOf } from './hardware.js';
import { Lowering } from './lowering.js';
import { PINS } from './pins.js';

/**
 * Sizes in gate equivalents, a two-input NAND being 1: the ratios of the smallest cells in the Nangate 45 nm library.
 * Inverters are taken to be absorbed by the gates beside them.
 */
export const GATE_EQUIVALENTS = {
  and: 4 / 3,
  xor: 2,
  multiplexer: 7 / 3,
  latch: 10 / 3,
  flipFlop: 17 / 3,
  flipFlopWithReset: 20 / 3,
  /** An estimate, as that library has no ROM: one of the four transistors of a NAND. Each word also takes an AND. */
  romBit: 1 / 4,
};

const GATE_AREAS: Record<GateKind, number> = {
  [GateKind.Leaf]: 0,
  [GateKind.And]: GATE_EQUIVALENTS.and,
  [GateKind.Xor]: GATE_EQUIVALENTS.xor,
  [GateKind.Mux]: GATE_EQUIVALENTS.multiplexer,
};

/** Each of these steers a clock gate in the top module. */
const GATE_CONTROLS: string[] = [PINS.stall, PINS.idle, PINS.withhold];

export function areaOf(block: Block): number {
  // Comparing with any constant takes the same gates, so the area is known before the signature is.
  const lowering = new Lowering(block, { [PINS.golden]: 0n });
  let area = 0;
  for (const register of block.registers) {
    const flipFlop = register.reset === undefined ? GATE_EQUIVALENTS.flipFlop : GATE_EQUIVALENTS.flipFlopWithReset;
    area += lowering.nextState(register).length * flipFlop;
  }
  block.wires.forEach(({ signal }) => lowering.bits(signal));
  for (const { width, words } of romsOf(block)) {
    area += words.length * (width * GATE_EQUIVALENTS.romBit + GATE_EQUIVALENTS.and);
  }
  if (block.wires.some(({ signal }) => GATE_CONTROLS.includes(signal.name))) {
    area += GATE_EQUIVALENTS.latch + GATE_EQUIVALENTS.and;
  }
  return lowering.network.gates.reduce((sum, { kind }) => sum + GATE_AREAS[kind], area);
}

/** Areas are shown to one decimal. */
export function roundArea(area: number): number {
  return Math.round(10 * area) / 10;
}
