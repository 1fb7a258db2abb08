/** Sums and extremes of lists of numbers. */

export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) {
    sum += value;
  }
  return sum;
}

export function meanOf(values: readonly number[]): number {
  return sumOf(values) / values.length;
}

/** Where the largest value stands: the first, if several are equal. */
export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) {
    if (values[index] > values[best]) {
      best = index;
    }
  }
  return best;
}

/** Where the smallest value stands: the first, if several are equal. */
export function indexOfSmallest(values: ArrayLike<number>): number {
  return indexOfLargest(Array.from(values, (value) => -value));
}
