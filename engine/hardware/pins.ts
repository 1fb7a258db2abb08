/**
 * The signals at the edge of the test hardware. In a bus, bit i belongs to the i-th input, output or scan segment of
 * the circuit.
 */
export const PINS = {
  // Into the test hardware.
  start: 'start',
  /** A constant: the signature of the fault-free circuit. */
  golden: 'golden',
  /** What the chip drives into the CUT outside a test. */
  missionInputs: 'mission_inputs',
  cutOutputs: 'cut_outputs',
  segmentOut: 'segment_out',
  /** The tester's present word. */
  stream: 'stream',

  // Out of it.
  done: 'done',
  pass: 'pass',
  signature: 'signature',
  cutInputs: 'cut_inputs',
  testing: 'testing',
  scanEnable: 'scan_enable',
  /** Only with output-holding scan cells. */
  hold: 'hold',
  segmentIn: 'segment_in',
  /** Without scan: the flip-flops that have a test-only clear store 0. */
  clear: 'clear',
  /** The coming edge uses up the tester's word, so the tester moves on to the next. */
  streamTake: 'stream_take',
  /** The coming edge is kept from the CUT and from the gated blocks. */
  stall: 'stall',
  /** At speed: the coming edge is kept from the CUT and from all blocks but the pacer. */
  idle: 'idle',
  /** Under a guard: the coming edge is kept from the CUT alone. */
  withhold: 'withhold',

  // Inside it, where an access port takes a hand.
  restart: 'restart',
  lastPattern: 'last_pattern',
  lastRandom: 'last_random',
  heavy: 'heavy',
  matches: 'signature_matches',
} as const;
