import type { Circuit } from '../circuit/circuit.js';
import { blockCount } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { BLOCK } from '../sim/stimulus.js';
import { FaultSimulator } from './fault-simulator.js';
import type { Opening } from './opening.js';
import { agreeOnBlock, takeSlices } from './opening.js';
import type { FaultList } from './stuck-at.js';

/**
 * Fault simulation of a test, with fault dropping. Threads may share one test: each has its own grader on the same
 * `firstDetected`, and they take the blocks in any order.
 *
 * `firstDetected` starts as zeros and ends with the first pattern that detects each fault, counted from 1. A fault is
 * dropped only from blocks after a known detection, so the result does not depend on who graded what, or when.
 */
export class Grader {
  readonly blocks: number;
  /** These three hold the block that was graded or simulated last: see `BlockSimulator`. */
  readonly stimulusPlanes: Planes;
  readonly inputs: Planes;
  readonly outputs: Planes;
  private readonly simulator: FaultSimulator;
  private liveCount = 0;
  /** The live faults are right for this block and, once thinned out, for any later one. */
  private liveFrom = Infinity;

  constructor(
    circuit: Circuit,
    faults: FaultList,
    stimulus: Stimulus,
    layout: ScanLayout | undefined,
    private readonly patterns: number,
    private readonly firstDetected: Int32Array,
    private opening?: Opening,
  ) {
    this.blocks = blockCount(patterns);
    this.simulator = new FaultSimulator(circuit, faults, stimulus, layout);
    this.stimulusPlanes = this.simulator.good.stimulusPlanes;
    this.inputs = this.simulator.good.inputs;
    this.outputs = this.simulator.good.outputs;
  }

  /** Blocks count from 0. */
  gradeBlock(block: number): void {
    if (this.opening && this.joinOpening(this.opening, block) === block) {
      return;
    }
    this.simulateBlock(block);
    this.dropDetected(block);
    this.detect(block, this.liveCount);
  }

  /** Simulates the good circuit alone. */
  simulateBlock(block: number): void {
    this.simulator.good.simulate(block);
  }

  /** Grades this thread's slices of the opening, and returns which block that is. */
  private joinOpening(opening: Opening, proposed: number): number {
    const { live } = this.simulator;
    const block = agreeOnBlock(opening, proposed);
    this.opening = undefined;
    this.simulateBlock(block);
    for (const { from, to } of takeSlices(opening, live.length)) {
      for (let fault = from; fault < to; fault++) {
        live[fault - from] = fault;
      }
      this.detect(block, to - from);
    }
    return block;
  }

  private detect(block: number, count: number): void {
    const before = block * BLOCK;
    this.simulator.detect(count, this.patterns - before, (fault, lane) => {
      lowerTo(this.firstDetected, fault, before + lane + 1);
    });
  }

  private dropDetected(block: number): void {
    const { firstDetected } = this;
    const { live } = this.simulator;
    const startsAfresh = block < this.liveFrom;
    const count = startsAfresh ? live.length : this.liveCount;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const fault = startsAfresh ? index : live[index];
      // A stale read only keeps a fault for longer than need be.
      const pattern = firstDetected[fault];
      if (pattern === 0 || pattern > block * BLOCK) {
        live[kept++] = fault;
      }
    }
    this.liveCount = kept;
    this.liveFrom = block;
  }
}

/** Grades a whole test on this thread, and returns each fault's first detecting pattern, or 0. */
export function gradeAll(
  circuit: Circuit,
  faults: FaultList,
  stimulus: Stimulus,
  layout: ScanLayout | undefined,
  patterns: number,
): Int32Array {
  const firstDetected = new Int32Array(faults.count);
  const grader = new Grader(circuit, faults, stimulus, layout, patterns, firstDetected);
  for (let block = 0; block < grader.blocks; block++) {
    grader.gradeBlock(block);
  }
  return firstDetected;
}

/** An atomic minimum, in which 0 stands for no value yet. */
function lowerTo(values: Int32Array, index: number, value: number): void {
  let expected = 0;
  for (;;) {
    const present = Atomics.compareExchange(values, index, expected, value);
    if (present === expected || present <= value) {
      return;
    }
    expected = present;
  }
}
