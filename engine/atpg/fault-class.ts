export enum FaultClass {
  Testable,
  /** Proved to have no test. */
  Redundant,
  /** Proved to have no test under the held inputs and the repairs of test rules, but not to be redundant. */
  Held,
  /** Given up on. */
  Aborted,
}

/** What a fault of each class is called when a test misses it. */
export const CLASS_NAMES = {
  [FaultClass.Testable]: 'undetected',
  [FaultClass.Redundant]: 'redundant',
  [FaultClass.Held]: 'held',
  [FaultClass.Aborted]: 'aborted',
} as const satisfies Record<FaultClass, string>;

/** Why a test misses the faults that it misses. */
export interface Classification {
  /** A `FaultClass` for each fault. */
  classes: Uint8Array;
  redundant: number;
  held: number;
  aborted: number;
  seconds: number;
}

export function classificationOf(classes: Uint8Array, seconds: number): Classification {
  const count = (wanted: FaultClass): number => classes.filter((each) => each === wanted).length;
  const [redundant, held, aborted] = [FaultClass.Redundant, FaultClass.Held, FaultClass.Aborted].map(count);
  return { classes, redundant, held, aborted, seconds };
}
