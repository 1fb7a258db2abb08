import type { Circuit } from '../circuit/circuit.js';
import { netWeights } from '../power/weights.js';
import type { Constants } from './constants.js';
import { amountText, CONSTANT_NAMES, CONSTANTS } from './constants.js';
import type { Grid, Size } from './mesh.js';
import type { Placement } from './placement.js';

/** A circuit on its supply: all that an IR estimate needs. Plain data, in volts, amperes, ohms and picoseconds. */
export interface Chip {
  volts: number;
  period: number;
  /** A pattern that droops further is risky, whatever its slack. */
  limit?: number;
  grid: Grid;
  constants: Constants;
  placement: Placement;
}

/** By how much droop stretches every delay. It has no bound as the supply nears the threshold. */
export function slowdown({ volts, constants: { threshold } }: Chip, droop: number): number {
  return droop >= volts - threshold ? Infinity : (1 - threshold / volts) / (1 - threshold / (volts - droop));
}

export function slackOf(chip: Chip, delay: number, droop: number): number {
  return delay === 0 ? chip.period : chip.period - delay * slowdown(chip, droop);
}

/** The droop at which a path of this delay just meets the clock. Not above 0 for a path that never does. */
export function criticalDroop({ volts, period, constants: { threshold } }: Chip, delay: number): number {
  return delay > period ? 0 : volts - threshold / (1 - (delay / period) * (1 - threshold / volts));
}

/** Whether a pattern risks yield loss. */
export function isRisky(chip: Chip, delay: number, droop: number): boolean {
  return slackOf(chip, delay, droop) < 0 || droop > (chip.limit ?? Infinity);
}

/** The delay of what drives each net. A cell's whole delay stands at its output. */
export function netDelays(circuit: Circuit, constants: Constants): Float64Array {
  const { gate_delay: own, load_delay: perLoad } = constants;
  return Float64Array.from(netWeights(circuit), (weight) => (weight > 0 ? own + perLoad * (weight - 1) : 0));
}

export function assumptionsOf({ volts, period, grid, constants }: Chip): string[] {
  const size = ({ columns, rows }: Size): string => `${columns} by ${rows}`;
  return [
    `voltage ${amountText(volts, 'V')}`,
    `frequency ${amountText(1e12 / period, 'MHz')}`,
    `tiers ${grid.tiers}`,
    `grid ${size(grid)}`,
    `bumps ${size(grid.bumps)}`,
    ...(grid.tiers > 1 ? [`power_vias ${size(grid.vias)}`] : []),
    ...CONSTANT_NAMES.map((name) => `assume ${name} = ${amountText(constants[name], CONSTANTS[name].unit)}`),
  ];
}
