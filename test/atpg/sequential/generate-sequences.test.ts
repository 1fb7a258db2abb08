import assert from 'node:assert/strict';
import { FaultClass } from '../../../engine/atpg/fault-class.js';
import { CircuitPairs } from '../../../engine/atpg/sequential/circuit-pairs.js';
import { fillSequences } from '../../../engine/atpg/sequential/fill.js';
import { generateSequences } from '../../../engine/atpg/sequential/generate-sequences.js';
import { StateSearch } from '../../../engine/atpg/sequential/state-search.js';
import { TimeFrames } from '../../../engine/atpg/sequential/time-frames.js';
import type { Circuit } from '../../../engine/circuit/circuit.js';
import { railSitesOf } from '../../../engine/faults/sequential/rail-sites.js';
import { gradeSteps } from '../../../engine/faults/sequential/sequence-grader.js';
import { faultAt, listStuckAtFaults } from '../../../engine/faults/stuck-at.js';
import { readBench } from '../../../engine/formats/bench.js';
import { range } from '../../../engine/math/bits.js';
import type { StuckLine } from '../../../engine/sim/line.js';
import { UNHURRIED } from '../../../engine/sim/pace.js';
import { respondPlain } from '../../../engine/sim/plain.js';
import { joinWithResets } from '../../../engine/sim/sequential/read-steps.js';
import { UNKNOWN } from '../../../engine/sim/sequential/sequence.js';
import { sequentialSetup } from '../../../engine/sim/sequential/setup.js';
import { iscas } from '../../support/golden.js';
import { needsShared } from '../../support/needs.js';
import { plainFirstDetection } from '../../support/plain-sequence.js';
import { randomBench } from '../../support/random-circuit.js';

function subject(circuit: Circuit) {
  return { circuit, faults: listStuckAtFaults(circuit, { collapse: false }), setup: sequentialSetup(circuit, 'reset') };
}

const randomSubject = (seed: number, inputs = 1 + (seed % 3)) =>
  subject(readBench(randomBench(seed, { inputs, outputs: 1 + (seed % 2), flipFlops: 4, gates: 16 }), 'random.bench'));

/** The length of the shortest test from the all-zero state, or 0. */
function shortestTest(circuit: Circuit, fault: StuckLine) {
  const zeros = circuit.flipFlops.map(() => 0);
  const pairs = new Map([['reset', { good: zeros, faulty: zeros, length: 1 }]]);
  for (const { good, faulty, length } of pairs.values()) {
    for (const bits of range(2 ** circuit.inputs.length)) {
      const inputs = circuit.inputs.map((_, input) => (bits >> input) & 1);
      const [a, b] = [
        [...respondPlain(circuit, [...inputs, ...good])],
        [...respondPlain(circuit, [...inputs, ...faulty], fault)],
      ];
      if (a.splice(0, circuit.outputs.length).join() !== b.splice(0, circuit.outputs.length).join()) {
        return length;
      }
      pairs.set(`${a} ${b}`, pairs.get(`${a} ${b}`) ?? { good: a, faulty: b, length: length + 1 });
    }
  }
  return 0;
}

describe('sequential test generation', () => {
  it('finds the shortest test that exhaustive search does, by either search', async () => {
    const lengths = new Set<number>();
    for (const seed of range(12)) {
      const { circuit, faults, setup } = randomSubject(seed, seed === 0 ? 7 : undefined);
      const sites = railSitesOf(circuit, faults);
      const pairs = new CircuitPairs(circuit, sites, setup, new Map());
      const frames = new TimeFrames(circuit, sites, pairs.resetState, setup.resetVector);
      const search = new StateSearch(pairs, setup.resetVector, UNHURRIED);
      for (const fault of range(faults.count).filter((each) => sites.node[each] > 0)) {
        const line = faultAt(faults, fault);
        const length = shortestTest(circuit, line);
        const state = pairs.inject(fault);
        const detection = (test) => (Array.isArray(test) ? plainFirstDetection(circuit, setup, test, line) : test);
        assert.equal(detection(await search.search(state, Infinity)), length || 'impossible');
        assert.equal(detection(frames.search(fault, state, length || 5, 1e6)), length || undefined);
        assert.equal(length > 1 ? frames.search(fault, state, length - 1, 1e6) : undefined, undefined);
        lengths.add(length);
      }
    }
    assert.ok([0, 1, 2, 3, 4].every((length) => lengths.has(length)));
  });

  it('decides every fault of a small circuit, and its open bits can take any value', async () => {
    for (const seed of range(8)) {
      const { circuit, faults, setup } = randomSubject(100 + seed, 3);
      const { sequences, classes } = await generateSequences(circuit, faults, setup);
      const testable = range(faults.count).map((fault) => shortestTest(circuit, faultAt(faults, fault)) > 0);
      assert.deepEqual(
        [...classes],
        testable.map((is) => (is ? FaultClass.Testable : FaultClass.Redundant)),
      );
      for (const filled of [
        sequences,
        fillSequences(sequences, 'random'),
        fillSequences(sequences, 'min-transition'),
      ]) {
        assert.deepEqual([...gradeSteps(circuit, faults, setup, joinWithResets(filled))].map(Boolean), testable);
      }
    }
  });

  it('calls a fault that it gives up on aborted, and can be cancelled', async () => {
    const { circuit, faults, setup } = randomSubject(3);
    const [idle, full] = [
      await generateSequences(circuit, faults, setup, { effort: 0 }),
      await generateSequences(circuit, faults, setup),
    ];
    assert.ok(idle.classes.includes(FaultClass.Aborted));
    assert.ok(idle.classes.every((found, fault) => found === FaultClass.Aborted || found === full.classes[fault]));
    const pace = { ...UNHURRIED, breathe: () => Promise.reject(new Error('cancelled')) };
    await assert.rejects(generateSequences(circuit, faults, setup, { pace }), /cancelled/);
  });

  it('proves nothing from a sample of the inputs', async () => {
    const names = range(24).map((input) => `i${input}`);
    const bench = `${names.map((name) => `INPUT(${name})`).join('\n')}\nOUTPUT(q)\nall = AND(${names.join(', ')})\nq = DFF(all)\n`;
    const { circuit, faults, setup } = subject(readBench(bench, 'wide.bench'));
    const { sequences, classes } = await generateSequences(circuit, faults, setup);
    assert.ok(classes.every((found) => found === FaultClass.Testable));
    assert.ok(gradeSteps(circuit, faults, setup, joinWithResets(sequences)).every(Boolean));
  });

  describe('on public circuits', () => {
    needsShared();
    for (const [name, detected, total] of [
      ['s298', 536, 596],
      ['s344', 654, 670],
      ['s386', 696, 772],
      ['s1488', 2934, 2976],
    ] as const) {
      it(`detects ${detected} of the ${total} faults of ${name}, and proves the rest untestable`, async () => {
        const { circuit, faults, setup } = subject(iscas(name));
        const { sequences, classes } = await generateSequences(circuit, faults, setup);
        assert.equal(gradeSteps(circuit, faults, setup, joinWithResets(sequences)).filter(Boolean).length, detected);
        assert.equal(classes.filter((found) => found === FaultClass.Redundant).length, total - detected);
        assert.ok(sequences.flat().some((vector) => vector.includes(UNKNOWN)));
      });
    }
  });
});
