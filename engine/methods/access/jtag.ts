import { refuse } from '../../circuit/problem.js';
import type { Expression, Signal } from '../../hardware/expression.js';
import {
  and,
  bit,
  bitsOf,
  concat,
  constant,
  equals,
  mux,
  not,
  or,
  signal,
  slice,
  widened,
  xor,
  ZERO,
} from '../../hardware/expression.js';
import type { BlockBuilder, HardwareBuilder } from '../../hardware/hardware.js';
import { PINS } from '../../hardware/pins.js';
import type { Settings } from '../../hardware/settings.js';
import { buildSettings, SETTINGS } from '../../hardware/settings.js';
import type { Call } from '../declaration.js';
import type { AccessMethod, AccessPins } from '../method.js';
import { bsdlText, svfText } from './jtag-files.js';
import type { Instruction } from './jtag-registers.js';
import { INSTRUCTION_BITS, INSTRUCTIONS, registerLengths } from './jtag-registers.js';
import type { TapState } from './tap.js';
import { buildTapController } from './tap.js';

export const jtag: AccessMethod = {
  name: 'jtag',
  slot: 'access',
  summary: 'An IEEE 1149.1 test access port that sets up the test, starts it and reads its signature.',
  help:
    'Instructions set the seed, the pattern count and the expected signature, start the test, and read its status and ' +
    'signature. The port runs on its own TCK, and bist_reset_n is its power-up reset. SCHEME.svf runs the test, and ' +
    'SCHEME.bsdl describes the port. The boundary register has one internal cell, as the CUT is taken to have no pads.',
  citation: 'IEEE Std 1149.1, "Test Access Port and Boundary-Scan Architecture".',
  example: 'jtag()',
  parameters: [
    {
      name: 'idcode',
      type: 'integer',
      min: 1,
      max: 2 ** 32 - 1,
      default: 0x1b157001,
      help: 'What IDCODE reads; an odd number.',
    },
  ],
  modes: ['test-per-clock', 'test-per-scan'],
  build,
  files: {
    svf: { extension: 'svf', comment: '!', text: svfText },
    bsdl: { extension: 'bsdl', comment: '--', text: bsdlText },
  },
};

const [TCK, TMS, TDI] = ['tck', 'tms', 'tdi'].map((name) => signal(name));

/** The port's two halves: one samples on the rising edge of TCK, and the other updates on the falling edge. */
interface Port {
  rising: BlockBuilder;
  falling: BlockBuilder;
  isIn: Record<TapState, Signal>;
  instruction: Signal;
}

function build(call: Call, hardware: HardwareBuilder, settings: Settings): AccessPins {
  const idcode = Number(call.arguments.idcode);
  if (idcode % 2 === 0) {
    refuse(call.at, 'The lowest bit of an IDCODE is 1, which tells it from BYPASS. Give an odd idcode.');
  }
  const rising = hardware.block('tap', 'IEEE 1149.1 controller and shift registers');
  const falling = hardware.block('tap_update', "the port's instruction, settings and TDO");
  rising.block.clock = { pin: TCK.name };
  falling.block.clock = { pin: TCK.name, falling: true };
  const isIn = buildTapController(rising, TMS);
  const { instruction, shifted } = buildInstructionRegister(rising, falling, isIn);
  const port = { rising, falling, isIn, instruction };

  const lengths = registerLengths(settings);
  const data = rising.register('data_shift', Math.max(...Object.values(lengths)));
  const { seed, patterns, expected } = buildSettings(falling, settings);
  for (const [name, setting] of [
    ['SEED', seed],
    ['PATTERNS', patterns],
    ['EXPECTED', expected],
  ] as const) {
    const written = setting.stored(slice(data, 0, lengths[name]));
    falling.update(
      setting.register,
      { when: isIn.test_logic_reset, value: setting.initial },
      { when: updates(port, name), value: written },
    );
  }
  buildDataRegister(port, data, lengths, {
    IDCODE: constant(32, BigInt(idcode)),
    SEED: seed.value,
    PATTERNS: patterns.value,
    EXPECTED: expected.value,
    STATUS: buildHandshake(hardware, port, and(updates(port, 'START'), bit(data, 0))),
    SIGNATURE: signal(PINS.signature, settings.signatureWidth),
  });

  const tdo = falling.register('tdo', 1, { reset: 0n });
  const enable = falling.register('tdo_enable', 1, { reset: 0n });
  falling.update(tdo, { when: isIn.shift_ir, value: bit(shifted, 0) }, { when: isIn.shift_dr, value: bit(data, 0) });
  falling.update(enable, { value: or(isIn.shift_ir, isIn.shift_dr) });
  return { inputs: [TCK, TMS, TDI], outputs: [tdo, enable] };
}

function buildInstructionRegister(
  rising: BlockBuilder,
  falling: BlockBuilder,
  isIn: Port['isIn'],
): { instruction: Signal; shifted: Signal } {
  const shifted = rising.register('instruction_shift', INSTRUCTION_BITS);
  rising.update(
    shifted,
    { when: isIn.capture_ir, value: constant(INSTRUCTION_BITS, 0b0001) },
    { when: isIn.shift_ir, value: concat([...bitsOf(shifted).slice(1), TDI]) },
  );
  const instruction = falling.register('instruction', INSTRUCTION_BITS, { reset: BigInt(INSTRUCTIONS.IDCODE) });
  falling.update(
    instruction,
    { when: isIn.test_logic_reset, value: constant(INSTRUCTION_BITS, INSTRUCTIONS.IDCODE) },
    { when: isIn.update_ir, value: shifted },
  );
  return { instruction, shifted };
}

/** One shift register serves every instruction: TDI enters it at the end of the selected length. */
function buildDataRegister(
  port: Port,
  data: Signal,
  lengths: Record<Instruction, number>,
  reads: Partial<Record<Instruction, Expression>>,
): void {
  const { rising, isIn } = port;
  const readable = Object.entries(reads) as [Instruction, Expression][];
  const selects = new Map(
    readable.map(([name]) => [name, rising.wire(`selects_${name.toLowerCase()}`, selected(port, name))]),
  );
  const next = [...bitsOf(data).slice(1), ZERO];
  next[0] = mux(or(...selects.values()), next[0], TDI);
  selects.forEach((select, name) => (next[lengths[name] - 1] = mux(select, TDI, next[lengths[name] - 1])));
  rising.update(
    data,
    ...readable.map(([name, value]) => ({
      when: and(isIn.capture_dr, selected(port, name)),
      value: widened(value, data.width),
    })),
    { when: isIn.capture_dr, value: constant(data.width, 0n) },
    { when: isIn.shift_dr, value: rising.wire('data_shifted', concat(next)) },
  );
}

/**
 * Carries a start into the test clock's domain as a toggle, and the status back. The status shows no `done` from an
 * earlier test, as it waits for the toggle to come back.
 */
function buildHandshake(hardware: HardwareBuilder, { rising, falling }: Port, starts: Expression): Expression {
  const request = falling.register('start_request', 1, { reset: 0n });
  falling.update(request, { when: starts, value: not(request) });

  const block = hardware.block('tap_start', 'brings a start from TCK to the test clock');
  block.block.clock = { pin: 'clock' };
  const seen = synchronize(block, 'request_seen', request, 4);
  block.wire(SETTINGS.start, xor(bit(seen, 1), bit(seen, 2)));

  const answered = bit(synchronize(rising, 'request_back', bit(seen, 3), 2), 1);
  const finished = and(bit(synchronize(rising, 'done_seen', signal(PINS.done), 2), 1), equals(answered, request));
  const done = rising.wire('status_done', finished);
  return concat([done, and(done, signal(PINS.pass))]);
}

function synchronize(block: BlockBuilder, name: string, foreign: Expression, stages: number): Signal {
  const chain = block.register(name, stages, {
    reset: 0n,
    comment: 'A synchronizer: its first bit comes from another clock.',
  });
  block.update(chain, { value: concat([foreign, slice(chain, 0, stages - 1)]) });
  return chain;
}

function selected({ instruction }: Port, name: Instruction): Expression {
  return equals(instruction, INSTRUCTIONS[name]);
}

function updates(port: Port, name: Instruction): Expression {
  return and(port.isIn.update_dr, selected(port, name));
}
