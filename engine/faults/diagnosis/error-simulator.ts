import type { Circuit } from '../../circuit/circuit.js';
import { Driver, inverts, netCount, patternOutputs } from '../../circuit/circuit.js';
import { BlockSimulator } from '../../sim/block-simulator.js';
import type { StuckLine } from '../../sim/line.js';
import { isPin, outputSink, STEM } from '../../sim/line.js';
import { selectLanes } from '../../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../../sim/stimulus.js';
import { BLOCK, WORDS } from '../../sim/stimulus.js';
import { ConeWalk } from '../cone-walk.js';

/** Takes a row of the lanes in which one of the `patternOutputs` is wrong. The row lasts only for the call. */
export type ErrorVisitor = (output: number, errors: Planes) => void;

/** Finds every wrong response bit that a fault causes, where the grader stops at the first. */
export class ErrorSimulator {
  readonly good: BlockSimulator;
  /** The lanes of the loaded block that hold a captured pattern. */
  readonly lanes = new Int32Array(WORDS);
  /** A row for each net: good values, but for those that the present fault has changed. */
  private readonly values: Planes;
  private readonly walk: ConeWalk;
  private readonly observers: number[][];
  private readonly row = new Int32Array(WORDS);
  private readonly errors = new Int32Array(WORDS);

  constructor(
    private readonly circuit: Circuit,
    stimulus: Stimulus,
    layout: ScanLayout | undefined,
    private readonly patterns: number,
  ) {
    const nets = netCount(circuit);
    this.good = new BlockSimulator(circuit, stimulus, layout);
    this.values = new Int32Array(nets * WORDS);
    this.walk = new ConeWalk(circuit);
    this.observers = Array.from({ length: nets }, () => []);
    patternOutputs(circuit).forEach((net, output) => this.observers[net].push(output));
  }

  load(block: number): void {
    this.good.simulate(block);
    selectLanes(this.lanes, 0, this.patterns - block * BLOCK);
    this.good.withheld.forEach((withheld, word) => (this.lanes[word] &= ~withheld));
    for (let net = 0; net < netCount(this.circuit); net++) {
      this.restore(net);
    }
  }

  simulate(fault: StuckLine, visit: ErrorVisitor): void {
    const { circuit, row, errors } = this;
    if (fault.sink !== STEM && !isPin(circuit, fault.sink)) {
      row.fill(-fault.value);
      if (this.differs(fault.net)) {
        visit(fault.sink - outputSink(circuit, 0), errors);
      }
      return;
    }
    const changed: number[] = [];
    this.walk.from([fault], (net) => {
      this.evaluate(net, fault);
      if (!this.differs(net)) {
        return false;
      }
      this.values.set(row, net * WORDS);
      changed.push(net);
      this.observers[net].forEach((output) => visit(output, errors));
      return true;
    });
    changed.forEach((net) => this.restore(net));
  }

  /** Whether `row` differs from the net's values. The lanes in which it does are left in `errors`. */
  private differs(net: number): boolean {
    const { errors, row, values, lanes } = this;
    let any = 0;
    for (let word = 0; word < WORDS; word++) {
      errors[word] = (row[word] ^ values[net * WORDS + word]) & lanes[word];
      any |= errors[word];
    }
    return any !== 0;
  }

  /** Puts the gate's output into `row`. An OR is an AND of inverted inputs, inverted. */
  private evaluate(gate: number, fault: StuckLine): void {
    const { row, values } = this;
    if (fault.sink === STEM && fault.net === gate) {
      row.fill(-fault.value);
      return;
    }
    const { drivers, faninStart, fanins } = this.circuit;
    const driver: Driver = drivers[gate];
    const isXor = driver === Driver.Xor || driver === Driver.Xnor;
    const flip = driver === Driver.Or || driver === Driver.Nor ? -1 : 0;
    row.fill(isXor ? 0 : -1);
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const from = fanins[pin] * WORDS;
      for (let word = 0; word < WORDS; word++) {
        const input = pin === fault.sink ? -fault.value : values[from + word];
        row[word] = isXor ? row[word] ^ input : row[word] & (input ^ flip);
      }
    }
    const inversion = inverts(driver) ? ~flip : flip;
    for (let word = 0; word < WORDS; word++) {
      row[word] ^= inversion;
    }
  }

  private restore(net: number): void {
    const { rows, network } = this.good.kernel;
    const literal = network.literalOf[net];
    for (let word = 0; word < WORDS; word++) {
      this.values[net * WORDS + word] = rows[(literal >> 1) * WORDS + word] ^ -(literal & 1);
    }
  }
}
