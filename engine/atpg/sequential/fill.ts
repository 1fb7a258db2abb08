import { Random } from '../../math/random.js';
import type { Vector } from '../../sim/sequential/sequence.js';
import type { Fill } from '../cube.js';
import { fillCube } from '../cube.js';

/** Sets the open bits. Each input is filled along time, so minimum-transition fill holds it until it has to change. */
export function fillSequences(sequences: Vector[][], fill: Fill): Vector[][] {
  const random = new Random(1);
  return sequences.map((sequence) => {
    const columns = Array.from(sequence[0], (_, input) => {
      const column = Uint8Array.from(sequence, (vector) => vector[input]);
      return fillCube(column, fill, random);
    });
    return sequence.map((_, clock) => Uint8Array.from(columns, (column) => column[clock]));
  });
}
