import type { Expression, Signal } from './expression.js';
import { constant, signal, xor } from './expression.js';
import type { BlockBuilder } from './hardware.js';
import { PINS } from './pins.js';

/** What a test access port can change in a test, and the values after reset. */
export interface Settings {
  seed: Setting;
  patterns: Setting;
  signatureWidth: number;
}

export interface Setting {
  width: number;
  initial: bigint;
}

/** The signals through which an access port steers the other blocks. */
export const SETTINGS = {
  seed: 'seed_setting',
  patterns: 'patterns_setting',
  expected: 'expected',
  start: 'access_start',
} as const;

export type SettingName = 'seed' | 'patterns' | 'expected';

/** A register that the port reads and writes as `value`, though it may store it in another form. */
export interface SettingRegister {
  register: Signal;
  initial: Expression;
  value: Signal;
  stored(written: Expression): Expression;
}

export function buildSettings(block: BlockBuilder, settings: Settings): Record<SettingName, SettingRegister> {
  function plain(name: string, { width, initial }: Setting): SettingRegister {
    const register = block.register(name, width, { reset: initial });
    return { register, initial: constant(width, initial), value: register, stored: (written) => written };
  }
  const width = settings.signatureWidth;
  const golden = signal(PINS.golden, width);
  const comment = 'The expected signature is kept as its difference from the golden one, so that a reset clears it.';
  const register = block.register('expected_difference', width, { reset: 0n, comment });
  const value = block.wire(SETTINGS.expected, xor(register, golden));
  return {
    seed: plain(SETTINGS.seed, settings.seed),
    patterns: plain(SETTINGS.patterns, settings.patterns),
    expected: { register, initial: constant(width, 0n), value, stored: (written) => xor(written, golden) },
  };
}
