import type { Decoder, DecoderSite, StreamSource } from '../../../hardware/decoder.js';
import { countSteps, gatherSlices, readStream } from '../../../hardware/decoder.js';
import type { Expression, Signal } from '../../../hardware/expression.js';
import {
  and,
  bit,
  bitsOf,
  concat,
  constant,
  equals,
  less,
  mux,
  not,
  ONE,
  or,
  slice,
  xor,
  ZERO,
} from '../../../hardware/expression.js';
import { range } from '../../../math/bits.js';
import { HASH_FEEDBACK, HASH_FILTER, HashStream, tableSize } from './code.js';

export interface SparseStream {
  header: number;
  segment: number;
  bits: number[];
  source: StreamSource;
}

/** For each segment: read the header, fill the table with the bits sent and then zeros, and put out the parities. */
export function buildSparseDecoder(site: DecoderSite, stream: SparseStream, channels: number): Decoder {
  const { block, restart, step } = site;
  const size = tableSize(stream.header);
  const [heading, filling, emitting] = ['heading', 'filling', 'emitting'].map((name) => block.register(name, 1));
  const head = countSteps(site, 'header', stream.header, heading);
  const fill = countSteps(site, 'table', size, filling);
  const emit = countSteps(site, 'position', stream.segment, emitting);
  const phase = (flag: Signal, start: Expression, next: Expression): void =>
    block.update(flag, { when: restart, value: start }, { when: step, value: next });
  phase(heading, ONE, mux(heading, not(head.last), and(emitting, emit.last)));
  phase(filling, ZERO, mux(filling, not(fill.last), and(heading, head.last)));
  phase(emitting, ZERO, mux(emitting, not(emit.last), and(filling, fill.last)));

  const header = block.register('header', stream.header);
  const table = block.register('parity_table', size);
  const escaped = block.wire('escaped', equals(header, size + 1), 'The segment follows bit by bit.');
  const isSent = block.wire('table_bit_sent', and(not(escaped), less(fill.count, header)));
  const take = or(heading, and(filling, isSent), and(emitting, escaped));
  const input = readStream(site, stream.source, { width: 1, words: stream.bits.map(BigInt) }, take);
  block.update(header, { when: and(step, heading), value: shiftedDown(header, input) });
  block.update(table, { when: and(step, filling), value: shiftedDown(table, and(isSent, input)) });

  const chosen = block.wire('chosen_bits', and(table, buildHash(site, size, emitting)));
  return gatherSlices(site, channels, block.wire('decoded_bit', mux(escaped, input, xor(...bitsOf(chosen)))), emitting);
}

function buildHash({ block, restart, step }: DecoderSite, size: number, emitting: Signal): Signal {
  const start = new HashStream(size);
  const register = block.register('hash_lfsr', 32);
  const hash = block.register('hash', size);
  const stepped = range(32).map((index) => {
    const terms = [...(index < 31 ? [index + 1] : []), ...((HASH_FEEDBACK >>> index) & 1 ? [0] : [])];
    return xor(...terms.map((term) => bit(register, term)));
  });
  const filtered = xor(...HASH_FILTER.map((product) => and(...product.map((index) => bit(register, index)))));
  const moves = and(step, emitting);
  block.update(
    register,
    { when: restart, value: constant(32, BigInt(start.register)) },
    { when: moves, value: concat(stepped) },
  );
  block.update(
    hash,
    { when: restart, value: constant(size, start.hash) },
    { when: moves, value: concat([filtered, slice(hash, 0, size - 1)]) },
  );
  return hash;
}

function shiftedDown(register: Signal, entering: Expression): Expression {
  return concat([slice(register, 1, register.width - 1), entering]);
}
