import type { Expression, Signal } from '../../hardware/expression.js';
import { and, bit, concat, equals, ONE, or, repeat, signal, slice, widened, ZERO } from '../../hardware/expression.js';
import type { HardwareBuilder } from '../../hardware/hardware.js';
import { PINS } from '../../hardware/pins.js';
import type { Settings } from '../../hardware/settings.js';
import { buildSettings, SETTINGS } from '../../hardware/settings.js';
import { range } from '../../math/bits.js';
import type { Call } from '../declaration.js';
import type { AccessMethod, AccessPins } from '../method.js';
import { ADDRESS_BITS, headerText, OFFSETS, WORD_BITS, wordsIn } from './apb-header.js';

export const apb: AccessMethod = {
  name: 'apb',
  slot: 'access',
  summary: 'An AMBA APB completer through which software sets up the test, starts it and reads its signature.',
  help:
    'Registers of 32 bits hold the seed, the pattern count and the expected signature, start the test, and show its ' +
    'status and signature. bist_clock and bist_reset_n serve as PCLK and PRESETn, and there are no wait states. ' +
    'SCHEME.h has the register map and a function that runs the test; the processor that calls it must lie outside the CUT.',
  citation: 'Arm, "AMBA APB Protocol Specification".',
  example: 'apb()',
  parameters: [],
  modes: ['test-per-clock', 'test-per-scan'],
  build,
  files: { header: { extension: 'h', comment: '//', text: headerText } },
};

const [SELECT, ENABLE, WRITE] = ['psel', 'penable', 'pwrite'].map((name) => signal(name));
const ADDRESS = signal('paddr', ADDRESS_BITS);
const WRITE_DATA = signal('pwdata', WORD_BITS);

/** 32 bits of a register, or its last few, and where they stand on the bus. */
interface Word {
  bits: Expression;
  isAddressed: Expression;
}

function build(_: Call, hardware: HardwareBuilder, settings: Settings): AccessPins {
  const block = hardware.block('apb', 'registers on an APB bus');
  block.block.clock = { pin: 'clock' };
  const writes = block.wire('bus_writes', and(SELECT, ENABLE, WRITE));
  block.wire(SETTINGS.start, and(writes, equals(ADDRESS, OFFSETS.CONTROL), bit(WRITE_DATA, 0)));

  const { seed, patterns, expected } = buildSettings(block, settings);
  const writable = [
    [seed, OFFSETS.SEED],
    [patterns, OFFSETS.PATTERNS],
    [expected, OFFSETS.EXPECTED],
  ] as const;
  for (const [{ register, value, stored }, offset] of writable) {
    const words = wordsOf(value, offset);
    for (const word of words) {
      const written = words.map((other) => (other === word ? slice(WRITE_DATA, 0, word.bits.width) : other.bits));
      block.update(register, { when: and(writes, word.isAddressed), value: stored(concat(written)) });
    }
  }

  const readable = [
    ...wordsOf(block.wire('status', concat([signal(PINS.done), signal(PINS.pass)])), OFFSETS.STATUS),
    ...writable.flatMap(([{ value }, offset]) => wordsOf(value, offset)),
    ...wordsOf(signal(PINS.signature, settings.signatureWidth), OFFSETS.SIGNATURE),
  ];
  const read = or(
    ...readable.map(({ bits, isAddressed }) => and(widened(bits, WORD_BITS), repeat(isAddressed, WORD_BITS))),
  );
  const outputs = [block.wire('prdata', read), block.wire('pready', ONE), block.wire('pslverr', ZERO)];
  return { inputs: [SELECT, ENABLE, WRITE, ADDRESS, WRITE_DATA], outputs };
}

/** The lowest word first. */
function wordsOf(value: Signal, offset: number): Word[] {
  return range(wordsIn(value.width)).map((word) => ({
    bits: slice(value, word * WORD_BITS, Math.min(WORD_BITS, value.width - word * WORD_BITS)),
    isAddressed: equals(ADDRESS, offset + 4 * word),
  }));
}
