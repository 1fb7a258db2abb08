import type { Signal } from './expression.js';
import { and, not } from './expression.js';
import type { HardwareBuilder } from './hardware.js';
import { PINS } from './pins.js';
import { buildCounter } from './registers.js';

/** The clocking of a two-vector test, whose capture follows its launch by one rated clock. */
export interface AtSpeed {
  /**
   * - `capture`: each load is followed by a launch clock, on which the flip-flops capture and the wrapper cells hold.
   * - `shift`: the last shift launches. As a load is longer than any chain, both vectors consist of its own bits.
   */
  launch: 'capture' | 'shift';
  /** Every clock but the capture comes so many rated clocks after the one before. */
  divider: number;
}

/** The one block of an at-speed test that runs on every rated clock. */
export const PACER = 'pacer';

/**
 * Makes a scan test an at-speed one by withholding clocks from the CUT and from all other blocks. One edge in `divider`
 * passes, which leaves the chains and the scan enable time to settle. Only the capture follows its launch at once.
 */
export function buildPacer(hardware: HardwareBuilder, divider: number, testing: Signal, capturing: Signal): void {
  const block = hardware.block(PACER, `shifts on one clock in ${divider}, captures at speed`);
  const slow = block.wire('slow', and(testing, not(capturing)));
  const { last } = buildCounter(block, 'divider', { modulus: divider, clear: not(slow), advance: slow });
  block.wire(PINS.idle, and(slow, not(last)), 'Keeps the coming edge from the CUT and from all other blocks.');
}
