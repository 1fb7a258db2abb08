import { onesOf } from '../math/bits.js';
import type { Decoder, DecoderSite } from './decoder.js';
import { ONE, signal, ZERO } from './expression.js';
import type { Literal } from './gates.js';
import { GateKind } from './gates.js';
import type { RomRead } from './lowering.js';
import { Lowering } from './lowering.js';
import { PINS } from './pins.js';

/** A decoder that stalls for longer than this has lost its way. */
const LONGEST_STALL = 2 ** 24;

/** Runs the gates of a decoder from the start of a test, so that what is graded is what the hardware puts out. */
export class DecoderRun {
  /** The value of each literal. */
  private readonly values: Uint8Array;
  /** Four numbers for each gate: its kind and its inputs. */
  private readonly gates: Int32Array;
  private readonly reads: Map<Literal, RomRead & { shown?: number }>;
  private readonly state: Literal[];
  private readonly next: Literal[];
  private readonly stored: Uint8Array;
  private readonly pins: Record<'restart' | 'step' | 'slice' | 'ready' | 'stream' | 'take', Literal[]>;
  private readonly testerWords: bigint[];
  private taken = 0;

  constructor({ block: { block }, restart, step }: DecoderSite, decoder: Decoder) {
    const lowering = new Lowering(block);
    this.state = block.registers.flatMap((register) => lowering.bits(register.signal));
    this.next = block.registers.flatMap((register) => lowering.nextState(register));
    this.pins = {
      restart: lowering.bits(restart),
      step: lowering.bits(step),
      slice: lowering.bits(decoder.slice),
      ready: lowering.bits(decoder.ready ?? ONE),
      stream: lowering.bits(signal(PINS.stream, block.tester?.width ?? 0)),
      take: lowering.bits(block.tester ? signal(PINS.streamTake) : ZERO),
    };
    this.gates = Int32Array.from(lowering.network.gates.flatMap(({ kind, a, b, c }) => [kind, a, b, c]));
    this.reads = new Map(lowering.reads.map((read) => [read.data[0], read]));
    this.values = new Uint8Array(this.gates.length / 2).map((_, literal) => literal & 1);
    this.stored = new Uint8Array(this.state.length);
    this.testerWords = block.tester?.words ?? [];
    this.start();
  }

  /** Steps until a slice is complete, and writes it into `bits` from `offset` on. Returns the steps that stalled. */
  nextSlice(bits: Uint8Array, offset: number): number {
    const { values, pins } = this;
    for (let stalls = 0; stalls < LONGEST_STALL; stalls++) {
      this.settle();
      const isReady = values[pins.ready[0]] === 1;
      if (isReady) {
        pins.slice.forEach((literal, channel) => (bits[offset + channel] = values[literal]));
      }
      this.clock();
      if (isReady) {
        return stalls;
      }
    }
    throw new Error('The decoder puts out no further slice.');
  }

  private start(): void {
    this.setWord(this.pins.stream, this.testerWords[0]);
    this.setWord(this.pins.restart, 1n);
    this.settle();
    this.clock();
    this.setWord(this.pins.restart, 0n);
    this.setWord(this.pins.step, 1n);
  }

  private settle(): void {
    const { values, gates } = this;
    // The registers were lowered first, so they are the first leaves.
    const lastRegister = 2 * this.state.length;
    for (let at = 4; at < gates.length; at += 4) {
      const kind: GateKind = gates[at];
      const first = values[gates[at + 1]];
      if (kind === GateKind.And) {
        this.set(at >> 1, first & values[gates[at + 2]]);
      } else if (kind === GateKind.Xor) {
        this.set(at >> 1, first ^ values[gates[at + 2]]);
      } else if (kind === GateKind.Mux) {
        this.set(at >> 1, values[gates[at + 3 - first]]);
      } else if (at >> 1 > lastRegister) {
        this.readRom(at >> 1);
      }
    }
  }

  /** Does nothing unless the leaf is the lowest bit of a ROM's word. */
  private readRom(leaf: Literal): void {
    const read = this.reads.get(leaf);
    const address = read?.address.reduceRight((high, literal) => 2 * high + this.values[literal], 0);
    if (read && address !== undefined && address !== read.shown) {
      read.shown = address;
      this.setWord(read.data, read.words[address]);
    }
  }

  private clock(): void {
    const { values, state, next, stored, pins } = this;
    const takes = values[pins.take[0]] === 1;
    for (let index = 0; index < state.length; index++) {
      stored[index] = values[next[index]];
    }
    for (let index = 0; index < state.length; index++) {
      this.set(state[index], stored[index]);
    }
    if (takes) {
      this.setWord(pins.stream, this.testerWords[++this.taken]);
    }
  }

  private setWord(leaves: Literal[], word = 0n): void {
    leaves.forEach((leaf) => this.set(leaf, 0));
    onesOf(word).forEach((index) => this.set(leaves[index], 1));
  }

  private set(node: Literal, value: number): void {
    this.values[node] = value;
    this.values[node + 1] = value ^ 1;
  }
}
