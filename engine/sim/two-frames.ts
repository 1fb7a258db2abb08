import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import type { Network } from './network.js';
import { ABSORBED, networkOf } from './network.js';
import { NetworkExtension } from './network-extension.js';
import type { Planes, ScanLayout } from './stimulus.js';
import { loadedRow, WORDS } from './stimulus.js';

/**
 * A two-vector test as one network: the circuit under the first vector, and again under the second. Its nets and outputs
 * are those of the second frame, so a fault placed in it acts only after the launch.
 *
 * Its inputs are what a load leaves in the `patternInputs`. Under launch-on-shift more follow: the bits that the last
 * shift takes out of a cell that drives the circuit, and into none.
 */
export interface TwoFrames {
  network: Network;
  /** The scheme's layout, with cells that drive those further inputs. */
  layout: ScanLayout;
  /** Each turns a literal of the circuit's own network into that of a frame. */
  first(literal: number): number;
  second(literal: number): number;
}

const known = new WeakMap<ScanLayout, { circuit: Circuit; frames: TwoFrames }>();

export function twoFramesOf(circuit: Circuit, layout: ScanLayout): TwoFrames {
  let entry = known.get(layout);
  if (entry?.circuit !== circuit) {
    entry = { circuit, frames: unroll(circuit, layout) };
    known.set(layout, entry);
  }
  return entry.frames;
}

/** The two vectors within the `rows` of the network's nodes, each a row for every one of the `patternInputs`. */
export function vectorsIn(rows: Planes, circuit: Circuit, layout: ScanLayout): Planes[] {
  const { first, second } = twoFramesOf(circuit, layout);
  const words = networkOf(circuit).inputs * WORDS;
  return [first, second].map((frame) => rows.subarray((frame(inputLiteral(0)) >> 1) * WORDS).subarray(0, words));
}

/** The stimulus rows that put `bits` on the network's inputs. Those that reach none are 0. */
export function loadOf(circuit: Circuit, scheme: ScanLayout, bits: Uint8Array): Uint8Array {
  const { layout } = twoFramesOf(circuit, scheme);
  const load = new Uint8Array(layout.shifts * layout.chains.length);
  layout.chains.forEach((cells, chain) => {
    cells.forEach(({ drives }, position) => {
      if (drives !== undefined) {
        load[loadedRow(layout, chain, position)] = bits[drives];
      }
    });
  });
  return load;
}

function unroll(circuit: Circuit, scheme: ScanLayout): TwoFrames {
  const own = networkOf(circuit);
  const loaded = patternInputs(circuit).map((_, input) => inputLiteral(input));
  const byShift = scheme.atSpeed?.launch === 'shift';
  const { layout, inputs, before } = byShift
    ? undoLastShift(scheme, loaded)
    : { layout: scheme, inputs: own.inputs, before: loaded };
  const extension = NetworkExtension.withInputs(inputs);
  const first = extension.copy(own, before);
  const captured = [...own.outputs.subarray(circuit.outputs.length)].map(first);
  const second = extension.copy(own, byShift ? loaded : [...loaded.slice(0, circuit.inputs.length), ...captured]);
  const network = extension.build({
    inputs,
    outputs: own.outputs.map(second),
    literalOf: own.literalOf.map(second),
    ownsNode: own.ownsNode,
    entryOf: own.entryOf.map((entry) => (entry === ABSORBED ? entry : second(entry))),
  });
  return { network, layout, first, second };
}

/** Before the last shift, each cell held the bit that the next one holds after it. */
function undoLastShift(layout: ScanLayout, loaded: number[]): { layout: ScanLayout; inputs: number; before: number[] } {
  const before = [...loaded];
  let inputs = loaded.length;
  const chains = layout.chains.map((cells) => {
    const longer = [...cells, {}].map((cell) => ({ ...cell, drives: 'drives' in cell ? cell.drives : undefined }));
    cells.forEach(({ drives }, position) => {
      if (drives !== undefined) {
        before[drives] = inputLiteral((longer[position + 1].drives ??= inputs++));
      }
    });
    return longer;
  });
  return { layout: { ...layout, chains }, inputs, before };
}

function inputLiteral(input: number): number {
  return 2 * (1 + input);
}
