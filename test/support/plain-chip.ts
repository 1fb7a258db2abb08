import { patternInputs, patternOutputs } from '../../engine/circuit/circuit.js';
import type { Design } from '../../engine/flow/design.js';
import { testerDataOf } from '../../engine/hardware/hardware.js';
import { PINS } from '../../engine/hardware/pins.js';
import { PlainMachine } from '../../engine/hardware/plain-machine.js';
import { segmentsOf } from '../../engine/hardware/wrapper.js';
import { bitOf, vectorOf } from '../../engine/math/bits.js';
import type { StuckLine } from '../../engine/sim/line.js';
import { respondPlain, simulatePlain } from '../../engine/sim/plain.js';

/** The values of all nets at one moment, and whether the coming clock edge takes in a response. */
export interface Moment {
  nets: Uint8Array;
  captures: boolean;
}

const pack = (bits: ArrayLike<number>) => vectorOf(Array.from(bits).flatMap((bit, index) => (bit ? [index] : [])));

/**
 * Runs the hardware's description and the circuit together, clock by clock, from `start` to `done`. Moment k follows
 * clock k, and moment 0 follows the edge that samples `start`.
 */
export function runPlainChip(design: Design, golden: bigint, fault?: StuckLine, powerUp = 1) {
  const { circuit } = design;
  const segments = segmentsOf(design.chains);
  let flipFlops: number[] = circuit.flipFlops.map(() => powerUp);
  let start = 1n;
  const tester = [...(testerDataOf(design.hardware)?.words ?? [])];
  let held = flipFlops;
  const shown = () => (design.layout?.holdsOutputs && machine.read(PINS.hold) ? held : flipFlops);
  const applied = () => [...circuit.inputs.map((_, index) => bitOf(machine.read(PINS.cutInputs), index)), ...shown()];
  const response = () => [...respondPlain(circuit, applied(), fault)];
  const pins = {
    [PINS.start]: () => start,
    [PINS.stream]: () => tester[0] ?? 0n,
    [PINS.golden]: () => golden,
    [PINS.missionInputs]: () => 0n,
    [PINS.cutOutputs]: () => pack(response().slice(0, circuit.outputs.length)),
    [PINS.segmentOut]: () => pack(segments.map((segment) => flipFlops[segment.at(-1)!])),
  };
  const machine: PlainMachine = new PlainMachine(design.hardware.blocks, (name) => pins[name]?.() ?? 0n);
  const shifts = () => design.layout !== undefined && machine.read(PINS.scanEnable) === 1n;

  function shifted() {
    const next = [...flipFlops];
    segments.forEach((segment, index) => {
      const entering = bitOf(machine.read(PINS.segmentIn), index);
      segment.forEach((cell, position) => (next[cell] = position === 0 ? entering : flipFlops[segment[position - 1]]));
    });
    return next;
  }

  /** An asynchronous reset acts before the edge. */
  function resetAtOnce() {
    const nets = simulatePlain(circuit, applied());
    circuit.flipFlops.forEach(({ pins }, index) => {
      flipFlops[index] = pins?.resets.find(({ net, active }) => nets[net] === active)?.value ?? flipFlops[index];
    });
  }

  machine.clock();
  start = 0n;
  const moments: Moment[] = [];
  while (machine.read(PINS.done) === 0n) {
    if (design.nonScan) {
      resetAtOnce();
    }
    const stalled = machine.isStalled();
    const withholds = design.layout?.withheld?.length && machine.read(PINS.withhold) === 1n;
    const takes = tester.length > 0 && machine.read(PINS.streamTake) === 1n;
    const captures = machine.read(design.layout ? 'capturing' : 'applying') === 1n;
    moments.push({ nets: simulatePlain(circuit, applied()), captures: captures && !stalled });
    const next = shifts() ? shifted() : response().slice(circuit.outputs.length);
    design.nonScan?.cleared.forEach((index) => (next[index] &= 1 - Number(machine.read(PINS.clear))));
    held = shown();
    machine.clock();
    // From the unknown state, `powerUp` is what the first pattern finds.
    const waits = design.nonScan?.start === 'unknown' && !captures;
    flipFlops = stalled || withholds || waits ? flipFlops : next;
    tester.splice(0, Number(takes));
  }
  return { moments, signature: machine.read(PINS.signature), pass: machine.read(PINS.pass) === 1n };
}

/** The `.pat` lines that these moments amount to. */
export function vectorsOf({ circuit, nonScan, layout }: Design, moments: Moment[]) {
  const inputs = nonScan ? circuit.inputs : patternInputs(circuit);
  const outputs = nonScan ? circuit.outputs.map(({ net }) => net) : patternOutputs(circuit);
  const bits = (nets: number[], values: Uint8Array) => nets.map((net) => values[net]).join('');
  // At speed, the first vector is what stands one rated clock before the capture.
  const first = (clock: number) => (layout?.atSpeed ? `${bits(inputs, moments[clock - 1].nets)} ` : '');
  return moments
    .flatMap(({ nets, captures }, clock) =>
      captures ? `${first(clock)}${bits(inputs, nets)} ${bits(outputs, nets)}` : [],
    )
    .map((line, index) => `${index + 1}: ${line}`)
    .filter((_, index) => !layout?.withheld?.includes(index));
}
