import type { Circuit } from '../circuit/circuit.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import type { Network } from '../sim/network.js';
import { selectLanes } from '../sim/planes.js';
import type { Planes, ScanLayout, Stimulus } from '../sim/stimulus.js';
import { WORDS } from '../sim/stimulus.js';
import { sitesOf } from './fault-sites.js';
import type { FaultList } from './stuck-at.js';

/** Finds which faults a block of patterns detects. It keeps no record: see `Grader` for a whole test. */
export class FaultSimulator {
  /** Simulate a block here first. */
  readonly good: BlockSimulator<Region>;
  /** Write the numbers of the faults to be simulated here. */
  readonly live: Int32Array;
  private screenedInARow = 0;

  constructor(circuit: Circuit, faults: FaultList, stimulus: Stimulus, layout?: ScanLayout) {
    const sites = sitesOf(circuit, faults);
    this.good = new BlockSimulator(circuit, stimulus, layout, regionSizes(sites.network, faults), sites.network);
    const { code, regions, network } = this.good.kernel;
    this.live = regions.live;
    regions.fanouts.set(network.fanouts);
    for (let fault = 0; fault < faults.count; fault++) {
      regions.faults[FAULT_WORDS * fault] = sites.activation[fault];
      regions.faults[FAULT_WORDS * fault + 1] = sites.side[fault];
      regions.faults[FAULT_WORDS * fault + 2] = sites.node[fault];
      regions.faults[FAULT_WORDS * fault + 3] = sites.launch[fault];
    }
    const at = (region: Region): number => regions[region].byteOffset;
    code.attachQueue(at('queue'), at('queueSummary'));
    code.attachPropagation(at('fanouts'), at('changedNodes'), at('faultyRows'));
    code.attachStems(at('stemRows'), at('askedStems'));
    code.attachScreen(at('screenEntries'), at('changedNodes'), at('screenRows'));
    code.attachFaults(at('faults'), at('handovers'));
  }

  /**
   * Simulates the first `count` faults of `live` in the first `lanes` lanes, and reports each one's first detection.
   * `patience` is the number of events after which stems are screened. It changes only the speed.
   */
  detect(
    count: number,
    lanes: number,
    report: (fault: number, lane: number) => void,
    patience = this.patience(count),
  ): void {
    const { code, regions } = this.good.kernel;
    const { live, valid, found } = regions;
    selectLanes(valid, 0, lanes);
    this.good.withheld.forEach((withheld, word) => (valid[word] &= ~withheld));
    const detected = code.detect(live.byteOffset, count, valid.byteOffset, found.byteOffset, patience);
    this.screenedInARow = code.hasScreened() ? this.screenedInARow + 1 : 0;
    for (let pair = 0; pair < detected; pair++) {
      report(found[2 * pair], found[2 * pair + 1]);
    }
  }

  /** All the lanes that detect a fault which `detect` has reported, as a row that lasts until the next call. */
  detectingLanes(fault: number): Planes {
    const { code, regions } = this.good.kernel;
    code.detectingLanes(fault, regions.valid.byteOffset, regions.detecting.byteOffset);
    return regions.detecting;
  }

  /**
   * Screening costs about one event for each node, and pays only where few faults cause many events. Where it was
   * needed last time it starts at once, but for a fresh trial now and then.
   */
  private patience(faults: number): number {
    const isTrial = this.screenedInARow % TRIAL_INTERVAL === 0;
    return isTrial ? this.good.kernel.network.size + USUAL_EVENTS_PER_FAULT * faults : 0;
  }
}

const USUAL_EVENTS_PER_FAULT = 4;
const TRIAL_INTERVAL = 8;

/** The size of `Fault` in ../sim/assembly/detect.ts. */
const FAULT_WORDS = 4;

type Region =
  | 'faults'
  | 'live'
  | 'found'
  | 'valid'
  | 'detecting'
  | 'fanouts'
  | 'queue'
  | 'queueSummary'
  | 'changedNodes'
  | 'faultyRows'
  | 'stemRows'
  | 'askedStems'
  | 'screenEntries'
  | 'screenRows'
  | 'handovers';

/** The stacks are sized for the worst case. Pages that are never touched cost nothing. */
function regionSizes({ size, fanouts }: Network, faults: FaultList): Record<Region, number> {
  const nodeSet = 2 * Math.ceil(size / 64);
  return {
    faults: FAULT_WORDS * faults.count,
    live: faults.count,
    found: 2 * faults.count,
    valid: WORDS,
    detecting: WORDS,
    fanouts: fanouts.length,
    queue: nodeSet,
    queueSummary: 2 * Math.ceil(size / 64 ** 2),
    changedNodes: size,
    faultyRows: size * WORDS,
    stemRows: 2 * size * WORDS,
    askedStems: nodeSet,
    screenEntries: size,
    screenRows: 2 * size * WORDS,
    handovers: 2 * size,
  };
}
