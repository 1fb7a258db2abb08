import type { Circuit } from '../circuit/circuit.js';
import { drivenInputs } from '../hardware/wrapper.js';
import { range } from '../math/bits.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { GeneratorStimulus } from '../sim/generator-stimulus.js';
import { blockCount, countDifferences, laneBit, rowOf } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK, loadedRow, WORDS } from '../sim/stimulus.js';
import { Frames } from './frames.js';
import type { StreamCounts, Tally } from './stream.js';
import { neighbourPairs } from './stream.js';

const ZEROS = new Int32Array(WORDS);

/** Takes the `StreamCounts` of a test, a block of patterns at a time and in any order. */
export class StreamMeter {
  readonly blocks: number;
  readonly counts: StreamCounts;
  private readonly good: BlockSimulator;
  private readonly frames: Frames;
  /** The stimulus's rows that the cells hold once a pattern is applied. */
  private readonly cellRows: number[];
  /** For each clock of a pattern, the row of each of the generator's outputs. */
  private readonly outputRows: number[][];
  private readonly pairs: [number, number][];

  constructor(
    circuit: Circuit,
    private readonly stimulus: Stimulus,
    private readonly layout: ScanLayout | undefined,
    private readonly patterns: number,
  ) {
    this.blocks = blockCount(patterns);
    this.good = new BlockSimulator(circuit, stimulus, layout && { ...layout, atSpeed: undefined });
    this.frames = new Frames(stimulus, this.good.stimulusPlanes.length / WORDS, patterns);
    this.cellRows = layout ? loadedRows(layout) : drivenInputs(circuit);
    this.outputRows = layout ? shiftRows(layout) : [this.cellRows];
    this.pairs = neighbourPairs(this.outputRows[0].length);
    this.counts = {
      cells: this.cellRows.length,
      launch: { count: 0, sum: 0, peak: 0 },
      distance: { count: 0, sum: 0, peak: 0 },
      bits: 0,
      ones: this.outputRows[0].map(() => 0),
      differences: this.pairs.map(() => 0),
      generatorToggles: stimulus instanceof GeneratorStimulus ? 0 : undefined,
    };
  }

  measureBlock(block: number): void {
    const { frames, counts, stimulus, layout, patterns } = this;
    if (block >= this.blocks) {
      // A sample may hold the block that has only the last unload.
      return;
    }
    frames.load(block);
    const applied = Math.min(BLOCK, patterns - frames.first);
    const changes = this.cellRows.map((row): RowPair => [rowOf(frames.before, row), rowOf(frames.after, row)]);
    addLanes(counts.distance, changes, block === 0 ? 1 : 0, applied);
    if (layout) {
      addLanes(
        counts.launch,
        layout.atSpeed?.launch === 'capture' ? this.launchCapture(layout) : this.lastShift(layout),
        0,
        applied,
      );
    }
    this.countBits(frames.lanes(0, patterns));
    counts.bits += applied * this.outputRows.length;
    if (stimulus instanceof GeneratorStimulus) {
      // Without scan the generator does not advance past the last pattern.
      const advancing = layout ? patterns : patterns - 1;
      const toggles = stimulus.countToggles(frames.first, frames.lanes(0, advancing), frames.lanes(0, advancing - 1));
      counts.generatorToggles = (counts.generatorToggles ?? 0) + toggles;
    }
  }

  /** Each flip-flop before and after a launch by capture, on which the wrapper cells hold. */
  private launchCapture({ chains }: ScanLayout): RowPair[] {
    const { frames, good } = this;
    good.stimulusPlanes.set(frames.after);
    good.respond(frames.first);
    return chains
      .flat()
      .flatMap(({ drives, captures }): RowPair[] =>
        drives === undefined || captures === undefined
          ? []
          : [[rowOf(good.inputs, drives), rowOf(good.outputs, captures)]],
      );
  }

  /** Each cell before and after the last shift. The end of a longest chain still held a bit of the response before. */
  private lastShift(layout: ScanLayout): RowPair[] {
    const { frames, good } = this;
    good.stimulusPlanes.set(frames.before);
    good.respond(frames.first - 1);
    return layout.chains.flatMap((cells, chain) => {
      const loaded = (position: number, planes = frames.after): Planes =>
        rowOf(planes, loadedRow(layout, chain, position));
      const { captures } = cells[0];
      const oldHead = (captures === undefined ? loaded(0, frames.before) : rowOf(good.outputs, captures)).slice();
      oldHead[0] &= frames.first === 0 ? ~1 : -1;
      return cells.map((_, position): RowPair => [
        position + 1 < layout.shifts ? loaded(position + 1) : oldHead,
        loaded(position),
      ]);
    });
  }

  private countBits(lanes: Planes): void {
    const { ones, differences } = this.counts;
    for (const rows of this.outputRows) {
      const outputs = rows.map((row) => rowOf(this.frames.after, row));
      outputs.forEach((bits, output) => (ones[output] += countDifferences(bits, ZEROS, lanes)));
      this.pairs.forEach(([a, b], pair) => (differences[pair] += countDifferences(outputs[a], outputs[b], lanes)));
    }
  }
}

type RowPair = [Planes, Planes];

function loadedRows(layout: ScanLayout): number[] {
  return layout.chains.flatMap((cells, chain) => cells.map((_, position) => loadedRow(layout, chain, position)));
}

function shiftRows({ shifts, chains }: ScanLayout): number[][] {
  return range(shifts).map((shift) => chains.map((_, chain) => shift * chains.length + chain));
}

/** Counts in each lane the pairs that differ, and adds the lanes from `from` up to, but without, `to` to the tally. */
function addLanes(tally: Tally, pairs: RowPair[], from: number, to: number): void {
  const digits = 32 - Math.clz32(pairs.length);
  const sums = new Int32Array(digits * WORDS);
  for (const [before, after] of pairs) {
    for (let word = 0; word < WORDS; word++) {
      addBits(sums, word, before[word] ^ after[word]);
    }
  }
  for (let lane = from; lane < to; lane++) {
    let sum = 0;
    for (let digit = 0; digit < digits; digit++) {
      sum |= laneBit(sums, digit, lane) << digit;
    }
    tally.count++;
    tally.sum += sum;
    tally.peak = Math.max(tally.peak, sum);
  }
}

/** A ripple-carry adder in each of 32 lanes, whose digits stand a row apart. */
function addBits(sums: Planes, word: number, bits: number): void {
  let carry = bits;
  for (let index = word; carry !== 0; index += WORDS) {
    const digit = sums[index];
    sums[index] = digit ^ carry;
    carry &= digit;
  }
}
