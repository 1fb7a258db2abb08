import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { countLoads, patternInputs } from '../../engine/circuit/circuit.js';
import { vectorLines } from '../../engine/emit/vectors.js';
import { faultAt } from '../../engine/faults/stuck-at.js';
import type { Design } from '../../engine/flow/design.js';
import { formatSignature } from '../../engine/flow/metrics.js';
import { ratedClock } from '../../engine/flow/pacing.js';
import { range } from '../../engine/math/bits.js';
import { peakOf } from '../../engine/power/activity.js';
import { STEM } from '../../engine/sim/line.js';
import { NEVER, resetClocks } from '../../engine/sim/sequential/sequence.js';
import { passesWithFaults, tool, traceInIcarus, verilogIn } from './icarus.js';
import { runPlainChip, vectorsOf, type Moment } from './plain-chip.js';
import type { Simulated } from './schemes.js';

/** Holds the kernel's signature, cycles, vectors and activity to a plain run of the hardware's description. */
export function assertPlainAgrees(scheme: Simulated) {
  const { design, grading, outline } = scheme;
  const { moments, signature, pass } = runPlainChip(design, grading.signature, undefined, powerUpOf(design));
  if (design.nonScan) {
    assert.ok(runPlainChip(design, grading.signature).pass);
  }
  assert.equal(signature, grading.signature);
  assert.ok(pass);
  assert.equal(moments.length, outline.cycles);
  const written = Buffer.concat([...vectorLines(design)].map((chunk) => Buffer.from(chunk))).toString();
  assertVectors(design, written, moments);
  assertActivity(scheme, moments);
  return moments;
}

/** As `assertPlainAgrees`; and in Icarus every net has the same value on every clock, and a fault fails the test. */
export async function assertHardwareAgrees(scheme: Simulated) {
  const { design, grading, outline, name } = scheme;
  const moments = assertPlainAgrees(scheme);
  const folder = await scheme.write();
  const nets = visibleNets(scheme);
  const { trace, verdict } = traceInIcarus(scheme, folder, nets);
  assert.equal(verdict, `PASS signature=${formatSignature(grading.signature, outline.signatureWidth)}`);
  const expected = moments.map((moment) => nets.map((net) => moment.nets[net]).join(''));
  // From the unknown state, the first clocks show whatever the CUT held before the test.
  const settling = Math.max(1, ...(design.nonScan?.observedFrom ?? []).filter((first) => first !== NEVER)) - 1;
  const setUp = ratedClock(design, outline.shifts) + resetClocks(design.nonScan) + settling;
  const seen = design.nonScan?.start === 'unknown' ? filledFrom(trace, expected) : trace;
  assert.deepEqual(seen.slice(setUp), expected.slice(setUp));
  assertVectors(design, readFileSync(path.join(folder, `${name}.pat`), 'utf8'), moments);

  const stems = range(grading.total).filter((fault) => design.faults.sink[fault] === STEM);
  const hardest = stems.reduce((a, b) => (grading.firstDetected[b] > grading.firstDetected[a] ? b : a));
  assert.deepEqual(passesWithFaults(scheme, folder, [faultAt(design.faults, hardest)]), [false, true]);
  const sources = verilogIn(folder).filter((file) => !/_(tb|vias)\.v$/.test(file));
  assert.equal(tool(folder, 'verilator', '--lint-only', ...sources), '');
}

/** Power from the unknown state is that of a chip whose flip-flops hold 0. */
function powerUpOf({ nonScan }: Design) {
  return nonScan ? 0 : 1;
}

/** Only a test without scan leaves outputs uncompared. */
function assertVectors(design: Design, text: string, moments: Moment[]) {
  const [lines, expected] = [patternLines(text), vectorsOf(design, moments)];
  const plain = lines.map((line) => line.replace(/ \* reset$/, ''));
  assert.deepEqual(design.nonScan ? filledFrom(plain, expected) : lines, expected);
}

/** Each `x` takes the character that is expected in its place. */
function filledFrom(lines: string[], expected: string[]) {
  return lines.map((line, index) => line.replace(/x/g, (_, column) => expected[index][column]));
}

function patternLines(text: string) {
  return text.split('\n').filter((line) => line !== '' && !line.startsWith('*'));
}

function visibleNets({ design: { circuit } }: Simulated) {
  return range(circuit.drivers.length).filter((net) => !circuit.internal[net]);
}

function assertActivity(scheme: Simulated, moments: Moment[]) {
  const { design, activity, outline } = scheme;
  const loads = countLoads(design.circuit);
  const toggled = (nets: number[], clock: number) =>
    nets.filter((net) => moments[clock].nets[net] !== moments[clock - 1].nets[net]);
  // The flush and the comparison are left out; without scan, so is the last clock, which changes no input.
  const comparison = design.layout?.atSpeed?.divider ?? 1;
  const clocks = range(
    design.layout ? outline.cycles + 1 - comparison : outline.patterns + (outline.topoff?.stalls ?? 0),
  )
    .slice(ratedClock(design, outline.shifts + 1))
    .map((clock) => clock + resetClocks(design.nonScan));
  const visible = visibleNets(scheme);
  const weights = clocks.map((clock) => toggled(visible, clock).reduce((sum, net) => sum + 1 + loads[net], 0));
  assert.deepEqual([...activity.clockTrace.weights], weights);
  const peak = peakOf([activity.shift, activity.capture]);
  assert.equal(peak?.clock, clocks[weights.indexOf(peak?.weight ?? -1)]);
  const driven = patternInputs(design.circuit);
  assert.equal(
    activity.toggles,
    clocks.reduce((sum, clock) => sum + toggled(driven, clock).length, 0),
  );
}
