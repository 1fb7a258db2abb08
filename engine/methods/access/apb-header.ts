import { hexDigits, range } from '../../math/bits.js';
import type { AccessedTest } from '../method.js';
import { STATUS } from './jtag-registers.js';

export const WORD_BITS = 32;
export const ADDRESS_BITS = 10;

/** In bytes. A register wider than a word goes on upwards from its offset, its lowest word first. */
export const OFFSETS = {
  CONTROL: 0x000,
  STATUS: 0x004,
  PATTERNS: 0x008,
  SEED: 0x100,
  EXPECTED: 0x200,
  SIGNATURE: 0x300,
};

export function wordsIn(width: number): number {
  return Math.ceil(width / WORD_BITS);
}

/** A C header with the register map, the values after reset, and a function that runs the test. */
export function headerText({ name, settings, signature, cycles }: AccessedTest): string {
  const prefix = `${name.toUpperCase()}_BIST`;
  const { seed, patterns, signatureWidth } = settings;
  const offsets = Object.entries(OFFSETS).map(
    ([register, offset]) => `#define ${prefix}_${register} 0x${hexDigits(BigInt(offset), 12)}u`,
  );
  return `#ifndef ${prefix}_H
#define ${prefix}_H

#include <stdint.h>

/* Byte offsets. A register of several words starts with its lowest. Write none while a test runs. */
${offsets.join('\n')}

#define ${prefix}_CONTROL_START 0x1u
#define ${prefix}_STATUS_DONE 0x${STATUS.done}u
#define ${prefix}_STATUS_PASS 0x${STATUS.pass}u

#define ${prefix}_SEED_WORDS ${wordsIn(seed.width)}
#define ${prefix}_SIGNATURE_WORDS ${wordsIn(signatureWidth)}

/* The test as it stands after reset, and the clocks that it takes. */
#define ${prefix}_DEFAULT_SEED ${initializer(seed.initial, seed.width)}
#define ${prefix}_DEFAULT_PATTERNS ${patterns.initial}u
#define ${prefix}_GOLDEN ${initializer(signature, signatureWidth)}
#define ${prefix}_CYCLES ${cycles}ull

/* Runs the test as its registers stand. Returns 1 if it passes, 0 if it fails, -1 if it outlasts so many polls. */
static inline int ${name}_bist_run(volatile uint32_t *base, uint64_t polls) {
  base[${prefix}_CONTROL / 4] = ${prefix}_CONTROL_START;
  while (polls-- > 0) {
    uint32_t status = base[${prefix}_STATUS / 4];
    if (status & ${prefix}_STATUS_DONE) {
      return (status & ${prefix}_STATUS_PASS) != 0;
    }
  }
  return -1;
}

#endif
`;
}

function initializer(value: bigint, width: number): string {
  const words = range(wordsIn(width)).map((word) => BigInt.asUintN(WORD_BITS, value >> BigInt(word * WORD_BITS)));
  return `{${words.map((word) => `0x${hexDigits(word, WORD_BITS)}u`).join(', ')}}`;
}
