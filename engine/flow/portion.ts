/** One of `count` equal parts of a job, for machines that share no memory. `index` counts from 0. */
export interface Portion {
  index: number;
  count: number;
}

export const WHOLE: Portion = { index: 0, count: 1 };

/** The stretch of `total` items that is this portion's: from `from` up to, but without, `to`. It may be empty. */
export function stretchOf(total: number, { index, count }: Portion): { from: number; to: number } {
  return { from: Math.ceil((total * index) / count), to: Math.ceil((total * (index + 1)) / count) };
}

/** Neighbouring faults are simulated best together, but take much the same time, so they are dealt out in runs. */
const FAULTS_IN_A_RUN = 64;

export function holdsFault({ index, count }: Portion, fault: number): boolean {
  return Math.floor(fault / FAULTS_IN_A_RUN) % count === index;
}
