import { generateSequences } from '../atpg/sequential/generate-sequences.js';
import type { Circuit } from '../circuit/circuit.js';
import { unlistedResets } from '../circuit/core.js';
import type { CutPlan, FileReference } from '../circuit/cut-plan.js';
import { refuse } from '../circuit/problem.js';
import { counted } from '../circuit/wording.js';
import { SequenceGrader } from '../faults/sequential/sequence-grader.js';
import { listStuckAtFaults } from '../faults/stuck-at.js';
import { drivenInputs } from '../hardware/wrapper.js';
import { range } from '../math/bits.js';
import type { Call } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { blockCount } from '../sim/planes.js';
import type { WrittenStep } from '../sim/sequential/read-steps.js';
import { joinWithResets, readSteps } from '../sim/sequential/read-steps.js';
import type { Recorded, SequentialSetup, Start, Vector } from '../sim/sequential/sequence.js';
import { isKnown, UNKNOWN } from '../sim/sequential/sequence.js';
import { sequentialSetup, withResetsHeld } from '../sim/sequential/setup.js';
import type { StepSource } from '../sim/sequential/steps.js';
import { findSequenceMismatches } from './sequence-replay.js';

/** The exact test that follows the random patterns. Where CUTs share it, all get every vector, and each has its turn. */
export interface StoredSequence {
  /** A bit for each driven input of the widest CUT and then, if `resets`, one that makes the row a reset. */
  cubes: Vector[];
  resets: boolean;
  /** For each driven input of the whole circuit, the column that it takes. */
  columns: number[];
  recorded: Recorded[];
}

export interface SequenceRequest {
  call: Call;
  cut: CutPlan;
  start: Start;
  /** Its `patterns` are the random ones, whose steps are `random`. */
  site: TestSite;
  random: StepSource;
}

/** One of the CUTs, and where its ports stand among all. */
interface Member {
  plan: CutPlan;
  circuit: Circuit;
  setup: SequentialSetup;
  driven: number[];
  firstInput: number;
  firstOutput: number;
}

type Row = Pick<WrittenStep, 'step' | 'bits' | 'expected'>;

export async function gatherSequence(request: SequenceRequest): Promise<StoredSequence> {
  const { site, start } = request;
  const members = membersOf(request);
  const width = Math.max(...members.map(({ driven }) => driven.length));
  const rows: { bits: number[]; resets: boolean }[] = [];
  const recorded: Recorded[] = [];
  for (const member of members) {
    const own = await rowsOf(member, request);
    if (start === 'reset' && own.length > 0 && own[0].step !== 'reset' && site.patterns + rows.length > 0) {
      rows.push({ bits: [], resets: true });
    }
    if (member.plan.core) {
      recorded.push(...recordedOutputs(member, own, site.patterns + rows.length, request));
    }
    own.forEach(({ step, bits }) =>
      rows.push({ bits: member.driven.map((input) => bits?.[input] ?? UNKNOWN), resets: step === 'reset' }),
    );
  }
  const resets = rows.some((row) => row.resets);
  const cubes = rows.map((row) =>
    Uint8Array.from([...range(width).map((bit) => row.bits[bit] ?? UNKNOWN), ...(resets ? [Number(row.resets)] : [])]),
  );
  return { cubes, resets, columns: members.flatMap(({ driven }) => range(driven.length)), recorded };
}

export function sequenceFileOf(call: Call, cut: CutPlan): FileReference | undefined {
  return (call.arguments.sequences as FileReference | undefined) ?? cut.sequences;
}

function membersOf({ call, cut, site, start }: SequenceRequest): Member[] {
  if (cut.members && call.arguments.sequences) {
    refuse(call.at, 'One file cannot serve several CUTs. Give each cut block its own: sequences "FILE".');
  }
  let [inputs, outputs] = [0, 0];
  return (cut.members ?? [cut]).map((plan, index) => {
    const circuit = site.circuit.members?.[index] ?? site.circuit;
    const setup = sequentialSetup(circuit, start, plan);
    const [firstInput, firstOutput] = [inputs, outputs];
    inputs += circuit.inputs.length;
    outputs += circuit.outputs.length;
    return { plan, circuit, setup, driven: drivenInputs(withResetsHeld(circuit, setup)), firstInput, firstOutput };
  });
}

async function rowsOf(member: Member, request: SequenceRequest): Promise<Row[]> {
  const { call, site, start } = request;
  const { plan, circuit, setup } = member;
  const file = sequenceFileOf(call, plan);
  if (file) {
    return readRows(member, file, site);
  }
  if (plan.core || start === 'unknown') {
    const cause = plan.core
      ? `'${plan.name}' has no netlist to generate a test from`
      : 'Test generation starts from a reset';
    const wayOut = `${plan.core ? 'Give' : "Use 'start reset', or give"} its test, as in: ${call.method}(sequences: "FILE")`;
    refuse(call.at, `${cause}. ${wayOut}`);
  }
  const faults = request.cut.members ? listStuckAtFaults(circuit) : site.faults;
  const grader = new SequenceGrader(circuit, faults, setup).begin();
  const ports = [member.firstInput, member.firstInput + circuit.inputs.length];
  for (let block = 0; block < blockCount(site.patterns); block++) {
    grader.apply(request.random(block).map((step) => (step === 'reset' ? step : step.subarray(...ports))));
    site.pace.report('Grading the random patterns', block / blockCount(site.patterns));
    await site.pace.breathe();
  }
  const { sequences } = await generateSequences(circuit, faults, setup, {
    detected: grader.firstDetected,
    pace: site.pace,
  });
  return joinWithResets(sequences).map((step) => ({ step, bits: step === 'reset' ? undefined : step }));
}

function readRows({ plan, circuit, setup }: Member, file: FileReference, site: TestSite): Row[] {
  const listed = circuit.inputs.length - (plan.core ? unlistedResets(plan, plan.core).length : 0);
  const rows = readSteps(site.read(file), file.path, { ...circuit, inputs: circuit.inputs.slice(0, listed) }, setup);
  const silent = rows.find(({ step, expected }) => step !== 'reset' && !expected);
  if (plan.core && silent) {
    refuse(
      silent.at,
      `'${plan.name}' has no netlist, so each row needs its response. Add the ${counted(circuit.outputs.length, 'output bit')}.`,
    );
  }
  if (!plan.core) {
    site.problems.push(...findSequenceMismatches(circuit, setup, rows).slice(0, 1));
  }
  return rows;
}

/** A mask opens once and closes once, so each output is observed over its longest stretch of known responses. */
function recordedOutputs(
  { plan, circuit, firstOutput }: Member,
  rows: Row[],
  before: number,
  request: SequenceRequest,
): Recorded[] {
  let lost = 0;
  const recorded = circuit.outputs.map((_, output) => {
    const column = Uint8Array.from(rows, ({ expected }) => expected?.[output] ?? 0);
    let [first, length] = [0, 0];
    for (const stretch of column.join('').matchAll(/[01]+/g)) {
      [first, length] = stretch[0].length > length ? [stretch.index, stretch[0].length] : [first, length];
    }
    lost += column.filter(isKnown).length - length;
    return { output: firstOutput + output, from: before + first + 1, values: column.slice(first, first + length) };
  });
  const { site, call } = request;
  if (recorded.every(({ values }) => values.length === 0)) {
    refuse(
      call.at,
      `No response of '${plan.name}' is known, so there is nothing to compare. Give responses with 0s and 1s.`,
    );
  }
  if (lost > 0) {
    const message =
      `${lost} known response bits of '${plan.name}' are not compared: an output is observed only over its longest stretch ` +
      'without an X. Keep the X responses at the start of the sequence.';
    site.problems.push({ severity: 'warning', message, at: call.at });
  }
  return recorded;
}
