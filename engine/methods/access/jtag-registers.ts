import type { Settings } from '../../hardware/settings.js';

export const INSTRUCTION_BITS = 4;

/** Any code that is not listed acts as BYPASS. */
export const INSTRUCTIONS = {
  EXTEST: 0b0000,
  IDCODE: 0b0001,
  SAMPLE: 0b0010,
  SEED: 0b0100,
  PATTERNS: 0b0101,
  EXPECTED: 0b0110,
  START: 0b0111,
  STATUS: 0b1000,
  SIGNATURE: 0b1001,
  BYPASS: 0b1111,
} as const;

export type Instruction = keyof typeof INSTRUCTIONS;

/** The bits of STATUS, over either kind of port. */
export const STATUS = { done: 0b01, pass: 0b10 };

/** The length of the data register that each instruction selects. */
export function registerLengths({ seed, patterns, signatureWidth }: Settings): Record<Instruction, number> {
  const single = { EXTEST: 1, SAMPLE: 1, START: 1, BYPASS: 1 };
  const signatures = { EXPECTED: signatureWidth, SIGNATURE: signatureWidth };
  return { ...single, ...signatures, IDCODE: 32, SEED: seed.width, PATTERNS: patterns.width, STATUS: 2 };
}
