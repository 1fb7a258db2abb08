import type { Circuit } from '../circuit/circuit.js';
import type { Design } from '../flow/design.js';
import { appliedTestOf } from '../flow/simulate.js';
import type { AppliedTest } from '../flow/work.js';
import { stimulusOf } from '../flow/work.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import { blockCount, laneBit } from '../sim/planes.js';
import type { Planes } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import { vectorsIn } from '../sim/two-frames.js';
import { sequenceLines } from './sequence-vectors.js';

const CHARACTER_ZERO = 48;

/** The lines `N: inputs outputs`, or `N: first second outputs`, of every applied pattern, a block of them at a time. */
export function vectorLines(design: Design): Iterable<string | Uint8Array> {
  const { circuit, nonScan, patterns } = design;
  const test = appliedTestOf(design);
  return nonScan ? sequenceLines(circuit, nonScan, stimulusOf(test), patterns) : patternLines(circuit, test);
}

export function* patternLines(circuit: Circuit, test: AppliedTest): Generator<string | Uint8Array> {
  const { patterns, layout } = test;
  const { inputs, outputs, flipFlops } = circuit;
  const cells = flipFlops.length > 0 ? `, then ${flipFlops.length} flip-flops` : '';
  const vectors = layout?.atSpeed ? `two vectors (launch on ${layout.atSpeed.launch}), each of ` : '';
  yield `* ${patterns} patterns. Applied: ${vectors}${inputs.length} inputs${cells}. Expected: ${outputs.length} outputs${cells}.\n`;

  const simulator = new BlockSimulator(circuit, stimulusOf(test), layout);
  const applied = layout?.atSpeed ? vectorsIn(simulator.kernel.rows, circuit, layout) : [simulator.inputs];
  for (let block = 0; block < blockCount(patterns); block++) {
    simulator.simulate(block);
    yield linesOfBlock(
      block * BLOCK,
      Math.min(BLOCK, patterns - block * BLOCK),
      [...applied, simulator.outputs],
      simulator.withheld,
    );
  }
}

/** About the size of the file, in bytes. */
export function vectorBytes({ circuit, patterns, nonScan, layout }: Design): number {
  const bits = circuit.inputs.length + circuit.outputs.length + (nonScan ? 0 : 2 * circuit.flipFlops.length);
  const second = layout?.atSpeed ? 1 + circuit.inputs.length + circuit.flipFlops.length : 0;
  return patterns * (bits + second + `${patterns}:  \n`.length);
}

/** A pattern whose capture is `withheld` tests nothing, and is left out. */
function linesOfBlock(first: number, count: number, columns: Planes[], withheld: Planes): Uint8Array {
  const encoder = new TextEncoder();
  const bits = columns.reduce((sum, planes) => sum + 1 + planes.length / WORDS, 0);
  const bytes = new Uint8Array(count * (`${first + count}:\n`.length + bits));
  let end = 0;
  const write = (text: string): number => (end += encoder.encodeInto(text, bytes.subarray(end)).written);
  for (let lane = 0; lane < count; lane++) {
    if (laneBit(withheld, 0, lane)) {
      continue;
    }
    write(`${first + lane + 1}:`);
    for (const planes of columns) {
      write(' ');
      end = writeLane(planes, lane, bytes, end);
    }
    write('\n');
  }
  return bytes.subarray(0, end);
}

function writeLane(planes: Planes, lane: number, bytes: Uint8Array, start: number): number {
  let end = start;
  for (let word = lane >> 5; word < planes.length; word += WORDS) {
    bytes[end++] = CHARACTER_ZERO + ((planes[word] >>> (lane & 31)) & 1);
  }
  return end;
}
