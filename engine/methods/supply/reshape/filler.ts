import type { Cube } from '../../../atpg/cube.js';
import { X } from '../../../atpg/cube.js';
import type { Circuit } from '../../../circuit/circuit.js';
import { range } from '../../../math/bits.js';
import { sumOf } from '../../../math/lists.js';
import { netWeights } from '../../../power/weights.js';
import { Kernel } from '../../../sim/kernel.js';
import type { Network } from '../../../sim/network.js';
import { networkOf } from '../../../sim/network.js';
import type { Pace } from '../../../sim/pace.js';
import type { Planes, ScanLayout } from '../../../sim/stimulus.js';
import { twoFramesOf, vectorsIn } from '../../../sim/two-frames.js';
import { TOP } from '../../../supply/placement.js';
import { Climb, MOVES_PER_STEP } from '../climb.js';
import { Stepper } from '../stepper.js';
import type { Term } from './fill-program.js';
import { evaluate, solveFill, valueOf } from './fill-program.js';

export interface Fill {
  pattern: Cube;
  /** No other fill switches less on the top tier. */
  isOptimal: boolean;
}

export interface Budget {
  nodes: number;
  windows: number;
}

/** The unknown nodes of a cube that is solved whole, and of a window in a larger one. */
const MOST_UNKNOWNS = 250;
const WINDOW_UNKNOWNS = 80;
const WINDOW_TRIALS = 16;
const MOST_SWEEPS = 4;

/** Sets the open bits of at-speed cubes so that the launch switches little. */
export class Filler {
  private readonly network: Network;
  private readonly terms: Term[];
  /** For each input, the two literals that the launch takes some cell between. */
  private readonly launches: { first: number; second: number }[];
  private readonly oneChances: Float64Array;
  private readonly costsOf: (planes: Planes) => Float64Array;

  constructor(circuit: Circuit, layout: ScanLayout, tier: Uint8Array) {
    const { network, first, second } = twoFramesOf(circuit, layout);
    const own = networkOf(circuit);
    const weights = netWeights(circuit);
    const topWeights = weights.map((weight, net) => (tier[net] === TOP ? weight : 0));
    const terms = range(own.size).map((node) => ({ first: first(2 * node), second: second(2 * node), top: 0, all: 0 }));
    own.literalOf.forEach((literal, net) => {
      terms[literal >> 1].top += topWeights[net];
      terms[literal >> 1].all += weights[net];
    });
    this.network = network;
    this.terms = terms.filter(({ all }) => all > 0);
    // The first nodes of a frame only repeat the literals that it was given.
    this.launches = terms
      .slice(1, 1 + own.inputs)
      .map((term) => ({ first: network.left[term.first >> 1], second: network.left[term.second >> 1] }));
    this.oneChances = oneChances(network);
    this.costsOf = launchCosts(circuit, layout, topWeights, weights);
  }

  /** An open bit takes the value that the launch will give its cell, if that is known, or else the likelier one. */
  preferred(cube: Cube): Cube {
    const values = evaluate(this.network, cube);
    const pattern = cube.slice();
    for (const { first, second } of this.launches) {
      const input = (first >> 1) - 1;
      if (pattern[input] === X) {
        const known = second >> 1 <= this.network.inputs && second > 1 ? pattern[(second >> 1) - 1] : X;
        const next = known === X ? valueOf(values, second) : known ^ (second & 1);
        pattern[input] = next === X ? Number(chanceOf(this.oneChances, second) > 0.5) : next;
      }
    }
    return pattern.map((bit) => (bit === X ? 0 : bit));
  }

  /** The least switching on the top tier and, among equals, on the whole chip. Never worse than the preferred fill. */
  async least(cube: Cube, { nodes, windows }: Budget, pace: Pace): Promise<Fill> {
    const open = range(cube.length).filter((input) => cube[input] === X);
    const isSmall = this.unknownsIn(cube) <= MOST_UNKNOWNS;
    let pattern = this.climbed(this.preferred(cube), open);
    let isOptimal = false;
    for (let window = 0; window < (isSmall ? 1 : windows); window++) {
      await pace.breathe();
      const part = isSmall ? cube : this.windowIn(cube, pattern, window);
      const solution = await solveFill(this.network, this.terms, part, nodes);
      if (solution && this.isQuieter(solution.pattern, pattern)) {
        pattern = solution.pattern;
      }
      isOptimal = isSmall && solution?.isOptimal === true;
    }
    return { pattern, isOptimal };
  }

  private climbed(pattern: Cube, open: number[]): Cube {
    const climb = new Climb(pattern, this.costsOf);
    for (let sweep = 0, gained = true; gained && sweep < MOST_SWEEPS; sweep++) {
      gained = false;
      for (let first = 0; first < open.length; first += MOVES_PER_STEP) {
        gained = climb.step(open.slice(first, first + MOVES_PER_STEP).map((input) => [input])) || gained;
      }
    }
    return climb.bits;
  }

  /** The pattern, open again in the bits that lie nearest behind the top-tier nets that still toggle, the heaviest first. */
  private windowIn(cube: Cube, pattern: Cube, rank: number): Cube {
    const { left, right, inputs } = this.network;
    const open = evaluate(this.network, cube);
    const toggling = this.togglingIn(pattern).filter(
      ({ first, second }) => open[first >> 1] === X || open[second >> 1] === X,
    );
    const seed = toggling.sort((a, b) => b.top - a.top).at(rank % toggling.length);
    const behind = new Set(seed ? [seed.first >> 1, seed.second >> 1] : []);
    const window = pattern.slice();
    let trials = 0;
    for (const node of behind) {
      if (open[node] === X && node > inputs) {
        behind.add(left[node] >> 1).add(right[node] >> 1);
      } else if (open[node] === X && trials++ < WINDOW_TRIALS) {
        window[node - 1] = X;
        window[node - 1] = this.unknownsIn(window) <= WINDOW_UNKNOWNS ? X : pattern[node - 1];
      }
    }
    return window;
  }

  private isQuieter(pattern: Cube, other: Cube): boolean {
    const [own, others] = [pattern, other].map((each) => this.togglingIn(each));
    const more = (part: 'top' | 'all'): number =>
      sumOf(own.map((term) => term[part])) - sumOf(others.map((term) => term[part]));
    return (more('top') || more('all')) < 0;
  }

  private togglingIn(pattern: Cube): Term[] {
    const values = evaluate(this.network, pattern);
    return this.terms.filter(({ first, second }) => valueOf(values, first) !== valueOf(values, second));
  }

  private unknownsIn(cube: Cube): number {
    return evaluate(this.network, cube).reduce((count, value) => count + Number(value === X), 0);
  }
}

function launchCosts(
  circuit: Circuit,
  layout: ScanLayout,
  top: Int32Array,
  all: Int32Array,
): (planes: Planes) => Float64Array {
  const kernel = new Kernel(twoFramesOf(circuit, layout).network, {});
  const steppers = [top, all].map((weights) => new Stepper(circuit, weights));
  const outweighing = sumOf(all) + 1;
  return (planes) => {
    kernel.inputs.set(planes);
    kernel.code.simulate();
    const [first, second] = vectorsIn(kernel.rows, circuit, layout);
    const [onTop, onAll] = steppers.map((stepper) => {
      stepper.vector.set(first);
      stepper.step();
      stepper.vector.set(second);
      return stepper.step();
    });
    return Float64Array.from(onTop, (weight, lane) => weight * outweighing + onAll[lane]);
  };
}

function oneChances({ size, inputs, left, right, isXor }: Network): Float64Array {
  const chances = new Float64Array(size).fill(0.5, 1);
  for (let node = inputs + 1; node < size; node++) {
    const [a, b] = [chanceOf(chances, left[node]), chanceOf(chances, right[node])];
    chances[node] = isXor[node] ? a + b - 2 * a * b : a * b;
  }
  return chances;
}

function chanceOf(chances: Float64Array, literal: number): number {
  return literal & 1 ? 1 - chances[literal >> 1] : chances[literal >> 1];
}
