// Switching activity the obvious way, one clock after the other. The power meter is tested against it.
import type { Circuit } from '../circuit/circuit.js';
import { netCount, patternInputs, patternOutputs } from '../circuit/circuit.js';
import { sumOf } from '../math/lists.js';
import { simulatePlain } from '../sim/plain.js';
import { unpackPatterns } from '../sim/planes.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import type { Activity, ChainActivity, PatternTrace, PhaseActivity } from './activity.js';
import { MOST_BUCKETS, MOST_TRACED_CLOCKS } from './activity-share.js';
import { netWeights } from './weights.js';

interface Clock {
  phase: 'shift' | 'capture';
  pattern: number;
  clock: number;
  weight: number;
}

/** Gives what `PowerMeter` and `mergeActivity` give. */
export function measurePlain(
  circuit: Circuit,
  stimulus: Stimulus,
  layout: ScanLayout | undefined,
  patterns: number,
): Activity {
  const inputs = patternInputs(circuit);
  const rows = layout ? layout.shifts * layout.chains.length : inputs.length;
  const loads = unpackPatterns(stimulus, rows, patterns);
  const firstClock = (layout?.shifts ?? 0) + 1;
  const recorder = new Recorder(circuit, firstClock);
  const chains = layout ? runScan(recorder, layout, loads) : runPerClock(recorder, loads);
  const { clocks, netToggles, netOnes } = recorder;
  const fullWeight = sumOf(recorder.weights);
  const streams = deal(loads, layout?.chains.length ?? rows);
  const weights = Uint32Array.from(clocks.slice(0, MOST_TRACED_CLOCKS), (clock) => clock.weight);
  return {
    fullWeight,
    shift: summarize(clocks, 'shift', fullWeight),
    capture: summarize(clocks, 'capture', fullWeight),
    toggles: sumOf(inputs.map((net) => netToggles[net])),
    netToggles,
    netOnes,
    generator: {
      transitions: sumOf(streams.map((bits) => transitions(bits))),
      steps: sumOf(streams.map((bits) => bits.length - 1)),
    },
    chains,
    patternTrace: tracePatterns(clocks, patterns),
    clockTrace: { firstClock, weights },
    seconds: 0,
  };
}

class Recorder {
  readonly clocks: Clock[] = [];
  readonly weights: Int32Array;
  readonly netToggles: Float64Array;
  readonly netOnes: Float64Array;
  values: Uint8Array = new Uint8Array();

  constructor(
    readonly circuit: Circuit,
    private readonly firstClock: number,
  ) {
    this.weights = netWeights(circuit);
    this.netToggles = new Float64Array(netCount(circuit));
    this.netOnes = new Float64Array(netCount(circuit));
  }

  settle(inputs: ArrayLike<number>): void {
    this.values = simulatePlain(this.circuit, inputs);
  }

  clock(phase: Clock['phase'], pattern: number, inputs: ArrayLike<number>): void {
    const before = this.values;
    this.settle(inputs);
    let weight = 0;
    for (let net = 0; net < before.length; net++) {
      if (before[net] !== this.values[net]) {
        weight += this.weights[net];
        this.netToggles[net]++;
      }
    }
    this.clocks.push({ phase, pattern, clock: this.firstClock + this.clocks.length, weight });
  }

  countOnes(): void {
    this.values.forEach((value, net) => (this.netOnes[net] += value));
  }
}

function runPerClock(recorder: Recorder, patterns: Uint8Array[]): ChainActivity[] {
  recorder.settle(patterns[0]);
  patterns.forEach((inputs, index) => {
    if (index > 0) {
      recorder.clock('capture', index + 1, inputs);
    }
    recorder.countOnes();
  });
  return [];
}

function runScan(recorder: Recorder, { shifts, chains, atSpeed }: ScanLayout, loads: Uint8Array[]): ChainActivity[] {
  const { circuit } = recorder;
  const inputNets = patternInputs(circuit);
  const outputNets = patternOutputs(circuit);
  const inputs = inputNets.map((net): number => circuit.held.get(net) ?? 0);
  const counts = deal(loads, chains.length).map((bits) => {
    return { scanIn: transitions(bits), scanOut: 0, weightedIn: 0, weightedOut: 0, toggles: 0 };
  });
  let state = chains.map((cells) => cells.map(() => 0));

  function enter(next: number[][]): number[] {
    chains.forEach((cells, chain) => {
      counts[chain].scanOut += Number(state[chain].at(-1) !== next[chain].at(-1));
      cells.forEach(({ drives }, position) => {
        if (drives !== undefined) {
          counts[chain].toggles += state[chain][position] ^ next[chain][position];
          inputs[drives] = next[chain][position];
        }
      });
    });
    state = next;
    return inputs;
  }

  function shiftIn(pattern: number, load: Uint8Array, launches: boolean): void {
    for (let shift = 0; shift < shifts; shift++) {
      const shifted = state.map((bits, chain) => [load[shift * chains.length + chain], ...bits.slice(0, -1)]);
      recorder.clock(launches && shift === shifts - 1 ? 'capture' : 'shift', pattern, enter(shifted));
    }
  }

  /** On a launch only the flip-flops capture. */
  function capture(pattern: number, launches: boolean): void {
    const captured = chains.map((cells, chain) =>
      cells.map(({ drives, captures }, at) =>
        captures === undefined || (launches && drives === undefined)
          ? state[chain][at]
          : recorder.values[outputNets[captures]],
      ),
    );
    recorder.clock('capture', pattern, enter(captured));
  }

  recorder.settle(enter(state));
  loads.forEach((load, index) => {
    shiftIn(index + 1, load, atSpeed?.launch === 'shift');
    recorder.countOnes();
    state.forEach((bits, chain) => (counts[chain].weightedIn += transitions(bits, (after) => after)));
    if (atSpeed?.launch === 'capture') {
      capture(index + 1, true);
    }
    capture(index + 1, false);
    state.forEach((bits, chain) => (counts[chain].weightedOut += transitions(bits, (after) => bits.length - after)));
  });
  shiftIn(loads.length, new Uint8Array(shifts * chains.length), false);
  return counts;
}

/** The bits on each of the generator's outputs, over the whole test. */
function deal(loads: Uint8Array[], outputs: number): number[][] {
  const bits = loads.flatMap((load) => [...load]);
  return Array.from({ length: outputs }, (_, output) => bits.filter((_, index) => index % outputs === output));
}

/** `weigh` is given the index of the second bit of each transition. */
function transitions(bits: number[], weigh: (after: number) => number = () => 1): number {
  return sumOf(bits.map((bit, index) => (index > 0 && bit !== bits[index - 1] ? weigh(index) : 0)));
}

function summarize(all: Clock[], phase: Clock['phase'], fullWeight: number): PhaseActivity {
  const clocks = all.filter((clock) => clock.phase === phase);
  const histogram = new Float64Array(fullWeight + 1);
  clocks.forEach(({ weight }) => histogram[weight]++);
  const top = clocks.toSorted((a, b) => b.weight - a.weight).at(0);
  const peak = top && { peak: { weight: top.weight, pattern: top.pattern, clock: top.clock } };
  return { clocks: clocks.length, weight: sumOf(clocks.map((clock) => clock.weight)), histogram, ...peak };
}

function tracePatterns(clocks: Clock[], patterns: number): PatternTrace {
  const patternsPerBucket = Math.ceil(patterns / MOST_BUCKETS);
  const buckets = Array.from({ length: Math.ceil(patterns / patternsPerBucket) }, (): number[] => []);
  clocks.forEach(({ pattern, weight }) => buckets[Math.floor((pattern - 1) / patternsPerBucket)].push(weight));
  return {
    patternsPerBucket,
    peak: Uint32Array.from(buckets, (weights) => Math.max(0, ...weights)),
    average: Float32Array.from(buckets, (weights) => sumOf(weights) / Math.max(weights.length, 1)),
  };
}
