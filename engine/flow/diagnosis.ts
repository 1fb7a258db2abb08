import { patternOutputs } from '../circuit/circuit.js';
import type { Place } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import type { ErrorVisitor } from '../faults/diagnosis/error-simulator.js';
import { ErrorSimulator } from '../faults/diagnosis/error-simulator.js';
import { faultAt } from '../faults/stuck-at.js';
import type { FailureLog } from '../formats/failure-log.js';
import { allOnes, range } from '../math/bits.js';
import { jump, widthOf } from '../math/lfsr.js';
import { BlockSimulator } from '../sim/block-simulator.js';
import type { Pace } from '../sim/pace.js';
import { blockCount, countDifferences, laneBit, rowOf, setLaneBit } from '../sim/planes.js';
import { SignatureFolder } from '../sim/signature.js';
import type { Planes } from '../sim/stimulus.js';
import { BLOCK, WORDS } from '../sim/stimulus.js';
import type { Design } from './design.js';
import { chainDefects, needWholeResponses, syndromesOf } from './masking.js';
import { formatSignature } from './metrics.js';
import type { Crew } from './simulate.js';
import { appliedTestOf } from './simulate.js';
import { stimulusOf } from './work.js';

/** An observation is an interval between two signatures, or one pattern's response. */
export interface Suspect {
  fault: number;
  /** The failing observations that it would give exactly, and the observations of any kind that it would not. */
  explained: number;
  contradicted: number;
}

export interface Diagnosis {
  failures: number;
  /** Those that explain a failure, the best first. Equally good ones share a rank. */
  suspects: (Suspect & { rank: number })[];
}

const TASK = 'Diagnosing';
const MOST_SIGNATURES = 256;

/** Ranks the stuck-at faults by how well each alone explains a log. `golden` is the design's own signature. */
export async function diagnose(
  design: Design,
  golden: bigint,
  log: FailureLog,
  crew: Crew,
  pace: Pace,
): Promise<Diagnosis> {
  checkLog(design, golden, log);
  if (log.responses.length > 0) {
    return diagnoseResponses(design, log, pace);
  }
  const ends = log.signatures.map(({ patterns }) => patterns);
  const dictionary = await signatureDictionary(design, ends, crew, pace);
  return dictionary(log.signatures.map(({ value }) => value));
}

/** Simulates every fault once, and can then diagnose any number of chips from their signatures at these pattern counts. */
export async function signatureDictionary(
  design: Design,
  ends: number[],
  crew: Crew,
  pace: Pace,
): Promise<(signatures: bigint[]) => Promise<Diagnosis>> {
  const faults = range(design.faults.count);
  const syndromesAt = await syndromesOf(design, faults, ends, crew, (fraction) => pace.report(TASK, fraction));
  const predicted = faults.map(syndromesAt);
  const good = ends.map((patterns) => signatureAfter(design, patterns));
  const [last, clocks] = [ends[ends.length - 1], BigInt(design.layout?.shifts ?? 1)];
  return async (signatures) => {
    const soFar = ends.map((end, index) =>
      jump(design.compactor.misr, signatures[index] ^ good[index], BigInt(last - end) * clocks),
    );
    const observed = soFar.map((syndrome, index) => syndrome ^ (soFar[index - 1] ?? 0n));
    const failures = observed.filter((syndrome) => syndrome !== 0n).length;
    const suspects = predicted.map((syndromes, fault) => ({
      fault,
      explained: observed.filter((syndrome, index) => syndrome !== 0n && syndrome === syndromes[index]).length,
      contradicted: observed.filter((syndrome, index) => syndrome !== syndromes[index]).length,
    }));
    if (failures > 0 && suspects.every(({ contradicted }) => contradicted > 0)) {
      for (const fault of await chainDefects(design, ends, signatures, pace)) {
        suspects[fault] = { fault, explained: failures, contradicted: 0 };
      }
    }
    return ranked(failures, suspects);
  };
}

/** The signature of a good chip whose test is cut short. */
function signatureAfter(design: Design, patterns: number): bigint {
  const simulator = new BlockSimulator(design.circuit, stimulusOf(appliedTestOf(design)), design.layout);
  const folder = new SignatureFolder(design.compactor, design.layout, patterns);
  return range(blockCount(patterns)).reduce((signature, block) => {
    simulator.simulate(block);
    return signature ^ folder.blockPart(block, simulator);
  }, folder.seedPart());
}

async function diagnoseResponses(design: Design, log: FailureLog, pace: Pace): Promise<Diagnosis> {
  const { circuit, faults, layout } = design;
  const patterns = log.tested?.patterns ?? design.patterns;
  const simulator = new ErrorSimulator(circuit, stimulusOf(appliedTestOf(design)), layout, patterns);
  const suspects = range(faults.count).map((fault) => ({ fault, explained: 0, contradicted: 0 }));
  let failures = 0;
  for (let block = 0; block < blockCount(patterns); block++) {
    simulator.load(block);
    const observed = new ObservedErrors(simulator.good.outputs, log.responses, block);
    failures += countLanes(observed.failing);
    for (const suspect of suspects) {
      const unlike = observed.lanesUnlike((visit) => simulator.simulate(faultAt(faults, suspect.fault), visit));
      suspect.explained += countDifferences(observed.failing, unlike, observed.failing);
      suspect.contradicted += countLanes(unlike);
    }
    pace.report(TASK, (block * BLOCK) / patterns);
    await pace.breathe();
  }
  return ranked(failures, suspects);
}

/** The wrong response bits that a log shows in one block. */
class ObservedErrors {
  readonly failing = new Int32Array(WORDS);
  private readonly errors: Planes;
  private readonly failingOutputs = new Set<number>();

  constructor(good: Planes, responses: FailureLog['responses'], block: number) {
    this.errors = new Int32Array(good.length);
    for (const { pattern, bits } of responses.filter((each) => Math.floor((each.pattern - 1) / BLOCK) === block)) {
      const lane = (pattern - 1) % BLOCK;
      for (const output of range(bits.length).filter((each) => Number(bits[each]) !== laneBit(good, each, lane))) {
        setLaneBit(this.errors, output, lane);
        setLaneBit(this.failing, 0, lane);
        this.failingOutputs.add(output);
      }
    }
  }

  /** The patterns on which a fault's wrong bits are not just the observed ones. */
  lanesUnlike(simulate: (visit: ErrorVisitor) => void): Planes {
    const unlike = new Int32Array(WORDS);
    const visited = new Set<number>();
    const compare = (output: number, predicted?: Planes): void =>
      rowOf(this.errors, output).forEach((word, index) => (unlike[index] |= word ^ (predicted?.[index] ?? 0)));
    simulate((output, predicted) => {
      visited.add(output);
      compare(output, predicted);
    });
    if (visited.size === 0) {
      return this.failing;
    }
    this.failingOutputs.forEach((output) => {
      if (!visited.has(output)) {
        compare(output);
      }
    });
    return unlike;
  }
}

function countLanes(row: Planes): number {
  return countDifferences(row, new Int32Array(WORDS), row);
}

function ranked(failures: number, all: Suspect[]): Diagnosis {
  const worse = (a: Suspect, b: Suspect): number => a.contradicted - b.contradicted || b.explained - a.explained;
  const sorted = all.filter(({ explained }) => explained > 0).sort(worse);
  let rank = 0;
  const suspects = sorted.map((suspect, index) => {
    rank = index === 0 || worse(suspect, sorted[index - 1]) > 0 ? index + 1 : rank;
    return { ...suspect, rank };
  });
  return { failures, suspects };
}

function checkLog(design: Design, golden: bigint, log: FailureLog): void {
  const width = widthOf(design.compactor.misr);
  needWholeResponses(design.faultModel, design.mode, 'Diagnosis', log.golden.at);
  if (log.golden.value !== golden) {
    const cause = `This log is of another scheme, or of another version of it: this one's signature is ${formatSignature(golden, width)}.`;
    refuse(log.golden.at, `${cause} Name the spec and scheme that the chip was built from.`);
  }
  const checkCount = (count: number, most: number, at: Place): void => {
    if (count < 1 || count > most) {
      refuse(at, `The test has patterns 1 to ${most}, and no pattern ${count}.`);
    }
  };
  checkCount(log.tested?.patterns ?? 1, design.patterns, log.tested?.at ?? log.golden.at);
  for (const [index, { patterns, value, at }] of log.signatures.entries()) {
    checkCount(patterns, design.patterns, at);
    if (value > allOnes(width) || index >= MOST_SIGNATURES) {
      refuse(at, `A log holds up to ${MOST_SIGNATURES} signatures, each of ${width} bits like the MISR.`);
    }
  }
  const bits = patternOutputs(design.circuit).length;
  for (const response of log.responses) {
    checkCount(response.pattern, log.tested?.patterns ?? design.patterns, response.at);
    if (response.bits.length !== bits) {
      refuse(
        response.at,
        `This response has ${response.bits.length} bits, but the circuit gives ${bits}: its outputs, then its flip-flops.`,
      );
    }
  }
}
