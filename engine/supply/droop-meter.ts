import type { Circuit } from '../circuit/circuit.js';
import { lowestOne } from '../math/bits.js';
import type { Cholesky } from '../math/cholesky.js';
import { netWeights } from '../power/weights.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import type { Chip } from './chip.js';
import { netDelays } from './chip.js';
import { ClockFrames } from './clock-frames.js';
import { meshOf, meshSolver, nodeAt } from './mesh.js';
import { laneMask, SensitisedTiming } from './sensitised.js';

/** What one pattern does to the supply. */
export interface Stress {
  /** The worst of any mesh node, on its launch or capture clock. */
  droop: number;
  /** What it sensitises at the full voltage. 0 where the test is not timed. */
  delay: number;
}

/** Draws a current from the mesh for each net that toggles, and solves the mesh for every launch and capture clock. */
export class DroopMeter {
  readonly frames: ClockFrames;
  /** Over all that was measured: each mesh node's worst droop, and the weight that has toggled on each tier. */
  readonly worstOfNode: Float64Array;
  readonly tierWeights: Float64Array;
  private readonly solver: Cholesky;
  private readonly timing: SensitisedTiming;
  private readonly weights: Int32Array;
  private readonly nodeOf: Int32Array;
  /** The weight at each mesh node, lane after lane. */
  private readonly loads: Float64Array;

  constructor(
    circuit: Circuit,
    private readonly chip: Chip,
    stimulus: Stimulus,
    layout: ScanLayout | undefined,
  ) {
    const mesh = meshOf(chip.grid, chip.constants);
    this.frames = new ClockFrames(circuit, stimulus, layout);
    this.worstOfNode = new Float64Array(mesh.nodes);
    this.tierWeights = new Float64Array(chip.grid.tiers);
    this.solver = meshSolver(mesh);
    this.timing = new SensitisedTiming(circuit, netDelays(circuit, chip.constants));
    this.weights = netWeights(circuit);
    this.nodeOf = meshNodesOf(chip);
    this.loads = new Float64Array(32 * mesh.nodes);
  }

  /** Measures the first `lanes` patterns of a block. */
  measureBlock(block: number, lanes: number): Stress[] {
    const { frames, timing } = this;
    const stresses = Array.from({ length: lanes }, () => ({ droop: 0, delay: 0 }));
    frames.simulate(block);
    for (let word = 0; 32 * word < lanes; word++) {
      const ofWord = stresses.slice(32 * word, 32 * word + 32);
      for (let clock = 0; clock < frames.frames.length - 1; clock++) {
        this.drawLoads(clock, word, laneMask(word, lanes));
        ofWord.forEach((stress, lane) => (stress.droop = Math.max(stress.droop, this.solve(lane))));
      }
      if (frames.isTimed) {
        timing.launch(frames, word, laneMask(word, lanes));
        ofWord.forEach((stress, lane) => (stress.delay = timing.longest(lane)));
      }
    }
    return stresses;
  }

  private drawLoads(clock: number, word: number, lanes: number): void {
    const { frames, loads, weights, nodeOf } = this;
    const nodes = this.worstOfNode.length;
    loads.fill(0);
    for (let net = 0; net < weights.length; net++) {
      for (let left = frames.togglesOf(clock, net, word) & lanes; left !== 0; left &= left - 1) {
        loads[lowestOne(left) * nodes + nodeOf[net]] += weights[net];
      }
    }
  }

  private solve(lane: number): number {
    const { worstOfNode, tierWeights } = this;
    const nodes = worstOfNode.length;
    const vector = this.loads.subarray(lane * nodes, (lane + 1) * nodes);
    for (let node = 0; node < nodes; node++) {
      tierWeights[node % tierWeights.length] += vector[node];
      vector[node] *= this.chip.constants.load_current;
    }
    this.solver.solve(vector);
    let worst = 0;
    for (let node = 0; node < nodes; node++) {
      worstOfNode[node] = Math.max(worstOfNode[node], vector[node]);
      worst = Math.max(worst, vector[node]);
    }
    return worst;
  }
}

/** No clock can droop further than one on which every net toggles. */
export function droopBound(circuit: Circuit, chip: Chip): number {
  const mesh = meshOf(chip.grid, chip.constants);
  const nodeOf = meshNodesOf(chip);
  const vector = new Float64Array(mesh.nodes);
  netWeights(circuit).forEach((weight, net) => (vector[nodeOf[net]] += weight * chip.constants.load_current));
  meshSolver(mesh).solve(vector);
  return vector.reduce((worst, droop) => Math.max(worst, droop));
}

export function meshNodesOf({ grid, placement: { x, y, tier } }: Chip): Int32Array {
  return Int32Array.from(tier, (_, net) => nodeAt(grid, x[net], y[net], tier[net]));
}
