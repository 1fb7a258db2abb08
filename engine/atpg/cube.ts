import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import type { Random } from '../math/random.js';

/** A 0, 1 or `X` for each of the circuit's `patternInputs`, or each input of its `TwoFrames`. A cube with no `X` is a pattern. */
export type Cube = Uint8Array;

export const X = 2;

/** How the bits that no fault cares about are set. */
export const FILLS = ['random', '0', '1', 'min-transition'] as const;
export type Fill = (typeof FILLS)[number];

/** The cube that every test starts from: it sets only the inputs that a scan test holds. */
export function heldCube(circuit: Circuit, width = patternInputs(circuit).length): Cube {
  return new Uint8Array(width).map((_, input) => circuit.held.get(circuit.inputs[input]) ?? X);
}

/** Minimum-transition fill repeats the last care bit, as if the bits formed one chain in their own order. */
export function fillCube(cube: Cube, fill: Fill, random: Random): Cube {
  let last = cube.find((bit) => bit !== X) ?? 0;
  return cube.map((bit) => {
    if (bit !== X) {
      return (last = bit);
    }
    if (fill === 'random') {
      return random.below(2);
    }
    return fill === 'min-transition' ? last : Number(fill);
  });
}

export function cubeText(cube: Cube): string {
  return Array.from(cube, (bit) => '01x'[bit]).join('');
}
