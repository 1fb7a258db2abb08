/** A clock is weighed a stretch of nodes at a time, so that their toggles are added up while still in the cache. */
export interface Stretch {
  from: number;
  to: number;
  /** For each bit of a weight, the toggle rows of the nodes that have it. Node `from` has row 0. */
  columns: number[][];
}

/** The most nodes in a stretch. The toggle row of this number stays zero. */
export const STRETCH = 2048;

/** The depth of the kernel's adder tree, which takes 2 to this power rows at a time. */
export const ADDER_LEVELS = 4;

/** `weights` has one for each node. Node 0 is the constant, which never toggles. */
export function stretchesOf(weights: Int32Array): Stretch[] {
  const stretches: Stretch[] = [];
  for (let from = 1; from < weights.length; from += STRETCH) {
    const to = Math.min(from + STRETCH, weights.length);
    stretches.push({ from, to, columns: columnsOf(weights.subarray(from, to)) });
  }
  return stretches;
}

function columnsOf(weights: Int32Array): number[][] {
  const bits = 32 - Math.clz32(Math.max(...weights));
  return Array.from({ length: bits }, (_, bit) => {
    const rows: number[] = [];
    for (let row = 0; row < weights.length; row++) {
      if ((weights[row] >> bit) & 1) {
        rows.push(row);
      }
    }
    while (rows.length % 2 ** ADDER_LEVELS !== 0) {
      rows.push(STRETCH);
    }
    return rows;
  });
}
