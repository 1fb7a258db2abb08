/** What a scheme gets beside its self-test. Plain data; shares are in percent. */
export interface Extras {
  vias?: ViaTest;
  sequence?: DroopSequence;
  /** The SDQL, in chips for each million. */
  quality?: { nominal: number; slowed: number };
  /** The detected faults that a scan cell on their own tier sees. */
  localised?: { withPoints: number; withoutPoints: number };
}

export interface ViaCheckers {
  /** A second checker, of XNOR and OR gates, stands beside that of XOR and AND gates. */
  dual: boolean;
  /** The first via of each group must also show the value that was meant for it. */
  anchor: boolean;
}

export interface ViaTest extends ViaCheckers {
  groups: ViaGroup[];
  count: number;
  coverage: { stuckAt: number; shorts: number; opens: number };
  area: number;
}

/** Vias that cross the same way and share a checker. */
export interface ViaGroup {
  /** The tier that drives them. */
  tier: number;
  /** In physical order. */
  nets: number[];
}

export interface DroopSequence {
  victim: string;
  rises: boolean;
  aggressors: string[];
  /** Those of them that switch with the victim. */
  switching: string[];
  /** The frames of the quiet phase. */
  quietFrames: number;
  /** What is scanned into the flip-flops, and what the last frame leaves in them. */
  start: Uint8Array;
  end: Uint8Array;
  frames: { inputs: Uint8Array; outputs: Uint8Array }[];
  /** The nets that toggle from each frame to the next, and the means of that. */
  activity: number[];
  quiet: number;
  busy: number;
  random: number;
}
