import { areaOf } from '../../../hardware/area.js';
import type { Decoder, DecoderSite } from '../../../hardware/decoder.js';
import { readStream } from '../../../hardware/decoder.js';
import type { Expression, Signal } from '../../../hardware/expression.js';
import { and, bitsOf, concat, constant, increment, mux, repeat, signal } from '../../../hardware/expression.js';
import type { BlockBuilder } from '../../../hardware/hardware.js';
import { HardwareBuilder } from '../../../hardware/hardware.js';
import type { Diagrams, Encoding, Tables } from '../../../learning/diagrams.js';
import { buildDiagrams } from '../../../learning/diagrams.js';
import { encodeMachine, plainEncoding } from '../../../learning/encode.js';
import { diagramLogic } from '../../../learning/logic.js';
import { UNSEEN } from '../../../learning/mealy.js';
import { allOnes, range } from '../../../math/bits.js';
import type { Pace } from '../../../sim/pace.js';
import { UNKNOWN } from '../../../sim/sequential/sequence.js';
import type { CodeKind, PrefixCode } from './prefix-code.js';
import type { RunLengthCode } from './run-length.js';
import { LENGTH_BITS, TOKEN_BITS } from './run-length.js';

/** The logic of a decoder that takes a bit on each step. Its outputs are the vector and, last, whether it is complete. */
export interface DecoderLogic extends Encoding, Diagrams {
  /** The state is a counter of the ones since the last zero, so the diagrams need not give the next. */
  counts?: boolean;
}

/** The textbook decoder: a state for each inner node of the Huffman tree, or the comma code's counter. */
export function plainDecoder(code: PrefixCode, kind: CodeKind): DecoderLogic {
  const machine = machineOf(code);
  const encoding = plainEncoding(machine);
  const next = kind === 'comma' ? machine.next.map((state) => Math.min(state, 0)) : machine.next;
  return { ...encoding, ...buildDiagrams({ ...machine, next }, encoding), counts: kind === 'comma' };
}

/** The same machine with annealed state codes, if that is smaller. */
export async function smallestDecoder(code: PrefixCode, kind: CodeKind, pace: Pace): Promise<DecoderLogic> {
  const plain = plainDecoder(code, kind);
  const annealed = await encodeMachine(machineOf(code), { pace });
  return areaOfLogic(annealed) < areaOfLogic(plain) ? annealed : plain;
}

export function buildDecoder(site: DecoderSite, logic: DecoderLogic, bit: Signal): Decoder {
  const { block, restart, step } = site;
  const { stateBits, codes } = logic;
  const state =
    stateBits > 0 ? block.register('code_state', stateBits, { comment: 'The bits of a codeword so far.' }) : undefined;
  const { next, outputs } = gatesOf(block, 'code', logic, [bit, ...(state ? bitsOf(state) : [])]);
  if (state) {
    const value = logic.counts ? and(increment(state), repeat(bit, stateBits)) : block.wire('code_next', concat(next));
    block.update(state, { when: restart, value: constant(stateBits, codes[0]) }, { when: step, value });
  }
  return {
    slice: block.wire('vector', concat(outputs.slice(0, -1))),
    ready: block.wire('vector_ready', outputs[outputs.length - 1]),
  };
}

export function readBits(site: DecoderSite, stream: string): Signal {
  return readStream(site, 'rom', { width: 1, words: Array.from(stream, (bit) => BigInt(bit)) });
}

/** The bit stream behind a run-length code, with no idle step between two runs. */
export function readRuns(site: DecoderSite, { book, tokens }: RunLengthCode): Signal {
  const { block, restart, step } = site;
  const count = block.register('run_count', LENGTH_BITS, { comment: 'Counts up to all ones, where the run is over.' });
  const held = block.register('run_bit', 1);
  const begins = block.wire('run_begins', and(...bitsOf(count)));
  const token = readStream(site, 'rom', { width: TOKEN_BITS, words: tokens.map((index) => BigInt(index)) }, begins);
  const entries = book.map(({ bit, length }) => (bit << LENGTH_BITS) | (2 ** LENGTH_BITS - length));
  const table = { inputs: TOKEN_BITS, outputs: LENGTH_BITS + 1, next: book.map(() => 0), output: entries };
  const { outputs } = gatesOf(block, 'book', buildDiagrams(table, plainEncoding(table)), bitsOf(token));
  const bit = block.wire('stream_bit', mux(begins, outputs[LENGTH_BITS], held));
  block.update(held, { when: step, value: bit });
  block.update(
    count,
    { when: restart, value: constant(LENGTH_BITS, allOnes(LENGTH_BITS)) },
    { when: step, value: mux(begins, concat(outputs.slice(0, LENGTH_BITS)), increment(count)) },
  );
  return bit;
}

/** A state for each proper prefix of a codeword. */
function machineOf({ vectors, codewords }: PrefixCode): Tables {
  const width = vectors[0].length;
  const waiting = Uint8Array.of(...range(width).fill(UNKNOWN), 0);
  const next = [UNSEEN, UNSEEN];
  const output = [waiting, waiting];
  codewords.forEach((codeword, rank) => {
    let state = 0;
    for (let length = 1; length < codeword.length; length++) {
      const entry = 2 * state + Number(codeword[length - 1]);
      if (next[entry] === UNSEEN) {
        next[entry] = next.push(UNSEEN, UNSEEN) / 2 - 1;
        output.push(waiting, waiting);
      }
      state = next[entry];
    }
    const last = 2 * state + Number(codeword.at(-1));
    next[last] = 0;
    output[last] = Uint8Array.of(...vectors[rank], 1);
  });
  return { inputs: 1, outputs: width + 1, next, output };
}

function gatesOf(
  block: BlockBuilder,
  stem: string,
  diagrams: Diagrams,
  variables: Expression[],
): ReturnType<typeof diagramLogic> {
  return diagramLogic(diagrams, variables, (node, value) => block.wire(`${stem}_gate${node}`, value));
}

function areaOfLogic(logic: DecoderLogic): number {
  const block = new HardwareBuilder().block('decoder', '');
  buildDecoder({ block, restart: signal('restart'), step: signal('step') }, logic, signal('bit'));
  return areaOf(block.block);
}
