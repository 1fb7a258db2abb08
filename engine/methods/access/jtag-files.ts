import { allOnes, hexDigits } from '../../math/bits.js';
import type { AccessedTest } from '../method.js';
import type { Instruction } from './jtag-registers.js';
import { INSTRUCTION_BITS, INSTRUCTIONS, registerLengths, STATUS } from './jtag-registers.js';

/** The clocks that a start and a `done` take to cross between the two domains, with room to spare. */
const CROSSING_CLOCKS = 16;

/** Runs the test once, and checks its status and signature. */
export function svfText({ call, settings, signature, cycles }: AccessedTest): string {
  const lengths = registerLengths(settings);
  const hex = (name: Instruction, value: bigint): string => hexDigits(value, lengths[name]);
  const select = (name: Instruction): string =>
    `! ${name}\nSIR ${INSTRUCTION_BITS} TDI (${INSTRUCTIONS[name].toString(16)});`;
  const write = (name: Instruction, value: bigint): string =>
    `${select(name)}\nSDR ${lengths[name]} TDI (${hex(name, value)});`;
  const check = (name: Instruction, value: bigint): string =>
    `${select(name)}\nSDR ${lengths[name]} TDI (${hex(name, 0n)}) TDO (${hex(name, value)}) MASK (${hex(name, allOnes(lengths[name]))});`;
  return `! bist_clock must run throughout, and be no slower than TCK.
ENDIR IDLE;
ENDDR IDLE;
STATE RESET;
STATE IDLE;
${check('IDCODE', BigInt(Number(call.arguments.idcode)))}
${write('SEED', settings.seed.initial)}
${write('PATTERNS', settings.patterns.initial)}
${write('EXPECTED', signature)}
${write('START', 1n)}
RUNTEST ${cycles + CROSSING_CLOCKS} TCK;
${check('STATUS', BigInt(STATUS.done | STATUS.pass))}
${check('SIGNATURE', signature)}
`;
}

/** Describes the port alone. A chip's own BSDL adds its pins. */
export function bsdlText({ name, call, settings }: AccessedTest): string {
  const entity = `${name}_bist`.replace(/_+/g, '_').replace(/^_/, '');
  const lengths = registerLengths(settings);
  const codes = Object.entries({ ...INSTRUCTIONS, PRELOAD: INSTRUCTIONS.SAMPLE });
  const opcodes = codes.map(
    ([instruction, code]) => `${instruction} (${code.toString(2).padStart(INSTRUCTION_BITS, '0')})`,
  );
  const own: Instruction[] = ['SEED', 'PATTERNS', 'EXPECTED', 'START', 'STATUS', 'SIGNATURE'];
  const registers = own.map((instruction) => `${instruction}_REGISTER[${lengths[instruction]}] (${instruction})`);
  const list = (items: string[]): string => `\n    "${items.join(', " &\n    "')}"`;
  return `entity ${entity} is
  generic (PHYSICAL_PIN_MAP : string := "CORE");

  port (bist_tck : in bit; bist_tms : in bit; bist_tdi : in bit; bist_tdo : out bit);

  use STD_1149_1_2001.all;

  attribute COMPONENT_CONFORMANCE of ${entity} : entity is "STD_1149_1_2001";
  attribute PIN_MAP of ${entity} : entity is PHYSICAL_PIN_MAP;
  constant CORE : PIN_MAP_STRING := "bist_tck : 1, bist_tms : 2, bist_tdi : 3, bist_tdo : 4";

  attribute TAP_SCAN_IN of bist_tdi : signal is true;
  attribute TAP_SCAN_MODE of bist_tms : signal is true;
  attribute TAP_SCAN_OUT of bist_tdo : signal is true;
  -- Set the frequency to what your timing analysis allows.
  attribute TAP_SCAN_CLOCK of bist_tck : signal is (1.0e6, BOTH);

  attribute INSTRUCTION_LENGTH of ${entity} : entity is ${INSTRUCTION_BITS};
  attribute INSTRUCTION_OPCODE of ${entity} : entity is${list(opcodes)};
  attribute INSTRUCTION_CAPTURE of ${entity} : entity is "0001";
  attribute IDCODE_REGISTER of ${entity} : entity is "${Number(call.arguments.idcode).toString(2).padStart(32, '0')}";
  attribute REGISTER_ACCESS of ${entity} : entity is${list(registers)};

  attribute BOUNDARY_LENGTH of ${entity} : entity is 1;
  attribute BOUNDARY_REGISTER of ${entity} : entity is "0 (BC_0, *, internal, X)";
end ${entity};
`;
}
