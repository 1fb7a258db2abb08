import type { Cube } from '../atpg/cube.js';
import { X } from '../atpg/cube.js';
import { Workbench } from '../atpg/workbench.js';
import { listSome } from '../circuit/problem.js';
import { undetectedIn } from '../faults/detections.js';
import { faultName } from '../faults/stuck-at.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import type { Call } from './declaration.js';
import type { TestSite } from './generator-site.js';
import { gradeTrial, sampleOf } from './trial.js';

/** Runs of bits that a generator can never shift into a chain, earliest bit first. */
export interface Holes {
  words: string[];
  /** Whether the words are missing where they would end on this shift, counted from 0. Everywhere, if left out. */
  endingOn?(shift: number): boolean;
  /** Ends the sentence "It never loads …". */
  description: string;
}

const TASK = 'Looking for faults out of reach';
const MOST_PATTERNS = 16_384;
const FAULTS_TRIED = 256;
const SEARCHES_PER_FAULT = 48;
/** The note is made unasked, so its search must not hold up the figures. */
const EFFORT = { conflicts: 200, mostWork: 5e6 };

/** Tells the user of testable faults that the holes are proved to put out of reach. */
export async function noteCeiling(call: Call, holes: Holes, site: TestSite, stimulus: Stimulus): Promise<void> {
  const firstDetected = await gradeTrial(site, stimulus, TASK, Math.min(site.patterns, MOST_PATTERNS));
  const lost = await unreachableFaults(holes, site, sampleOf(undetectedIn(firstDetected), FAULTS_TRIED));
  if (lost.length > 0) {
    const names = lost.map((fault) => faultName(site.circuit, site.faults, fault));
    const message =
      `${call.method} caps coverage here: it never loads ${holes.description}, so no number of its patterns detects ` +
      `${lost.length} or more testable faults (${listSome(names, 3)}). Another order of the cells, or another generator, can reach them.`;
    site.problems.push({ severity: 'info', message, at: call.at });
  }
}

/** Those of the suspects that have a test, but none that the generator can load. */
export async function unreachableFaults(holes: Holes, site: TestSite, suspects: number[]): Promise<number[]> {
  const { circuit, faults, layout, pace } = site;
  const bench = new Workbench(circuit, faults, { ...EFFORT, pace });
  const lost: number[] = [];
  for (const [index, fault] of suspects.entries()) {
    const testable = (await bench.search(bench.held, fault)) === 'found';
    if (layout && testable && (await new Refutation(bench, fault, layout, holes).refutes(bench.held))) {
      lost.push(fault);
    }
    pace.report(TASK, index / suspects.length);
  }
  return lost;
}

/** Branches on the cells where a fault's test runs into a hole, until every branch has no test or cannot be loaded. */
class Refutation {
  private searches = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly fault: number,
    private readonly layout: ScanLayout,
    private readonly holes: Holes,
  ) {}

  /** True only where it is proved that no test which agrees with `fixed` can be loaded. */
  async refutes(fixed: Cube): Promise<boolean> {
    if (this.clashIn(fixed)) {
      return true;
    }
    const outcome = ++this.searches > SEARCHES_PER_FAULT ? 'aborted' : await this.bench.search(fixed, this.fault);
    if (outcome !== 'found') {
      return outcome === 'impossible';
    }
    const test = this.bench.builder.cube();
    const cell = this.clashIn(test)?.findLast((bit) => test[bit] !== X && fixed[bit] === X);
    return (
      cell !== undefined &&
      (await this.refutes(fixed.with(cell, 1 - test[cell]))) &&
      this.refutes(fixed.with(cell, test[cell]))
    );
  }

  /** For the first chain that cannot be loaded, the cube's bits in the order of loading, up to the one that fails. */
  private clashIn(cube: Cube): number[] | undefined {
    for (const cells of this.layout.chains) {
      const bits = cells.map(({ drives }) => drives).reverse();
      const wanted = bits.map((bit) => (bit === undefined ? X : cube[bit]));
      const failing = firstUnloadable(wanted, this.layout.shifts - cells.length, this.holes);
      if (failing >= 0) {
        return bits.slice(0, failing + 1).flatMap((bit) => bit ?? []);
      }
    }
    return undefined;
  }
}

/** The index of the first wanted bit that no stream free of the holes can give, or −1. */
function firstUnloadable(wanted: number[], firstShift: number, { words, endingOn }: Holes): number {
  const memory = Math.max(...words.map((word) => word.length)) - 1;
  const first = wanted.findIndex((bit) => bit !== X);
  const last = wanted.findLastIndex((bit) => bit !== X);
  let endings = new Set(['']);
  for (let index = first; index >= 0 && index <= last; index++) {
    const choices = wanted[index] === X ? ['0', '1'] : [`${wanted[index]}`];
    const missing = (endingOn?.(firstShift + index) ?? true) ? words : [];
    const streams = [...endings].flatMap((ending) => choices.map((bit) => ending + bit));
    const loadable = streams.filter((stream) => !missing.some((word) => stream.endsWith(word)));
    if (loadable.length === 0) {
      return index;
    }
    endings = new Set(loadable.map((stream) => stream.slice(-memory)));
  }
  return -1;
}
