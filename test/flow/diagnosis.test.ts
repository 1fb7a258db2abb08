import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { brokenChainsOf } from '../../engine/faults/diagnosis/broken-chain.js';
import { faultAt, faultName } from '../../engine/faults/stuck-at.js';
import { diagnose, signatureDictionary } from '../../engine/flow/diagnosis.js';
import { ALONE, appliedTestOf } from '../../engine/flow/simulate.js';
import { stimulusOf } from '../../engine/flow/work.js';
import { readFailureLog } from '../../engine/formats/failure-log.js';
import { range, vectorOf } from '../../engine/math/bits.js';
import { stepper } from '../../engine/math/lfsr.js';
import { Random } from '../../engine/math/random.js';
import { STEM } from '../../engine/sim/line.js';
import { UNHURRIED } from '../../engine/sim/pace.js';
import { respondPlain } from '../../engine/sim/plain.js';
import { unpackPatterns } from '../../engine/sim/planes.js';
import { loadedRow } from '../../engine/sim/stimulus.js';
import { bistro } from '../support/command.js';
import { netPaths, passesWithFaults, runIcarus } from '../support/icarus.js';
import { needsShared, needsTools } from '../support/needs.js';
import { assertRefused } from '../support/netlists.js';
import { shared } from '../support/paths.js';
import { runPlainChip } from '../support/plain-chip.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';

const FILES = { 'c.bench': randomBench(22, { inputs: 5, outputs: 3, flipFlops: 9, gates: 45 }) };
const specOf = (items: string) =>
  `cut c from "c.bench" misr m { width 4 } scan s for c { count 3 } bist b { cut c ${items} }`;

/** A chip with a fault, by plain shifting: its responses, and its signature if the test stops at each of `ends`. */
function faultyChip(design, ends: number[]) {
  const { circuit, layout, compactor } = design;
  const { chains, shifts } = layout;
  const loads = unpackPatterns(stimulusOf(appliedTestOf(design)), shifts * chains.length, ends.at(-1)!);
  const [next, columns] = [stepper(compactor.misr), compactor.taps.map(vectorOf)];
  const unload = (signature, state, load?) =>
    range(shifts).reduce((before, shift) => {
      const out = (bits, chain) =>
        bits[bits.length - 1 - shift] ?? load?.[(shift - bits.length) * chains.length + chain];
      return state.reduce((sum, bits, chain) => (out(bits, chain) ? sum ^ columns[chain] : sum), next(before));
    }, signature);
  return (fault?) => {
    let [signature, state] = [compactor.misr.seed, chains.map((cells) => cells.map(() => 0))];
    const [responses, signatures] = [[], []];
    for (const load of loads) {
      signature = unload(signature, state, load);
      const inputs = [];
      chains.forEach((cells, chain) =>
        cells.forEach(({ drives }, at) => {
          if (drives !== undefined) {
            inputs[drives] = load[loadedRow(layout, chain, at)];
          }
        }),
      );
      const response = respondPlain(circuit, inputs, fault);
      state = chains.map((cells) => cells.map(({ drives, captures }) => response[captures] ?? inputs[drives]));
      if (ends.includes(responses.push(response.join('')))) {
        signatures.push(unload(signature, state));
      }
    }
    return { responses, signatures };
  };
}

const firstRank = ({ suspects }) =>
  suspects.filter(({ rank, contradicted }) => rank === 1 && contradicted === 0).map(({ fault }) => fault);

describe('masked', () => {
  needsTools('iverilog');

  it('names just the detected faults with which the hardware passes', async () => {
    const combinational = { 'c.bench': randomBench(21, { inputs: 13, outputs: 5, flipFlops: 0, gates: 45 }) };
    for (const [items, files] of [
      ['scan s patterns 9', FILES],
      ['patterns 40', combinational],
    ]) {
      const { design, grading } = await simulated(specOf(`${items} compactor m require masked <= 0`), files);
      const inChain = ({ net, sink }) => sink === STEM && design.circuit.flipFlops.some(({ q }) => q === net);
      const detected = range(grading.total).filter(
        (fault) => grading.firstDetected[fault] > 0 && !inChain(faultAt(design.faults, fault)),
      );
      const passing = detected.filter(
        (fault) => runPlainChip(design, grading.signature, faultAt(design.faults, fault)).pass,
      );
      assert.deepEqual(
        grading.masked.filter((fault) => detected.includes(fault)),
        passing,
      );
      assert.ok(passing.length > 0);
    }
  });

  it('names a stuck flip-flop too, where the signature hides that it breaks its chain', async () => {
    const spec = specOf('scan s patterns 9 compactor m require masked <= 0').replace('width 4', 'width 2');
    const scheme = await simulated(spec, FILES);
    const { design, grading } = scheme;
    const stuck = brokenChainsOf(design.circuit, design.faults, design.layout)
      .map(({ fault }) => fault)
      .filter((fault) => grading.firstDetected[fault] > 0);
    const lines = stuck.map((fault) => faultAt(design.faults, fault));
    const passes = passesWithFaults(scheme, await scheme.write(), lines);
    const passing = stuck.filter((_, index) => passes[index]);
    assert.deepEqual(
      grading.masked.filter((fault) => stuck.includes(fault)),
      passing,
    );
    assert.ok(passing.length > 0);
  });
});

describe('diagnosis', () => {
  it('finds each fault from its responses, and from signatures across several blocks', async () => {
    const { design, grading } = await simulated(specOf('scan s patterns 1100'), FILES);
    const ends = [3, 500, 513, 1100];
    const [chip, fromSignatures] = [
      faultyChip(design, ends),
      await signatureDictionary(design, ends, ALONE, UNHURRIED),
    ];
    const good = chip().responses;
    for (const fault of range(grading.total).filter((each) => each % 9 === 0 && grading.firstDetected[each] > 0)) {
      const { responses, signatures } = chip(faultAt(design.faults, fault));
      const lines = responses.flatMap((bits, index) => (bits === good[index] ? [] : `response ${index + 1} ${bits}`));
      const log = readFailureLog([`golden 0x${grading.signature.toString(16)}`, ...lines].join('\n'), 'chip.log');
      const found = firstRank(await diagnose(design, grading.signature, log, ALONE, UNHURRIED));
      assert.ok(found.includes(fault));
      assert.deepEqual(firstRank(await fromSignatures(signatures)), found);
    }
  });

  it('refuses a log that it cannot read, at its line', () => {
    const read = (text) => () => readFailureLog(text, 'chip.log');
    assertRefused(read('golden 0x1\nsignature ten 0x2'), 2, /Cannot read this/);
    assertRefused(read('signature 10 0x2'), 1, /does not say which test/);
    assertRefused(read('golden 0x1\nsignature 4 0x2\nresponse 3 01'), 3, /not both/);
    assertRefused(read('golden 0x1\nresponse 3 01\nresponse 3 11'), 3, /same number/);
  });

  describe('from the command', () => {
    needsTools('iverilog');
    it('finds faults forced in Icarus, a broken chain among them, and knows a foreign log', async () => {
      const scheme = await simulated(specOf('scan s patterns 50'), FILES);
      const { circuit, faults } = scheme.design;
      const folder = await scheme.write();
      const stems = range(faults.count).filter(
        (fault) => faults.sink[fault] === STEM && scheme.grading.firstDetected[fault] > 0,
      );
      const inChains = stems.filter((fault) => circuit.flipFlops.some(({ q }) => q === faults.net[fault]));
      const run = (text) => {
        writeFileSync(path.join(folder, 'chip.log'), text);
        return bistro(folder, 'diagnose', '../../main.bist', 'chip.log', '--json');
      };
      for (const fault of [
        stems.at(-1)!,
        inChains.find((each) => !faults.value[each])!,
        inChains.findLast((each) => faults.value[each])!,
      ]) {
        const { net, value } = faultAt(faults, fault);
        const [verdict] = runIcarus(
          folder,
          `module probe; initial force ${netPaths(scheme)[net]} = ${value}; endmodule`,
        );
        const { suspects } = run(
          `golden 0x${scheme.grading.signature.toString(16)}\nsignature 50 ${verdict.split('=')[1]}`,
        ).json();
        const found = suspects.find((suspect) => suspect.fault === faultName(circuit, faults, fault));
        assert.deepEqual([found?.rank, found?.line], [1, circuit.lineOf[net]]);
      }
      const { status, stderr } = run('* From the tester.\ngolden 0x1234\nsignature 50 0x1');
      assert.equal(status, 2);
      assert.match(stderr, /^chip.log:2:1: This log is of another scheme/);
    });
  });

  describe('on s5378', () => {
    needsShared();
    it('ranks the true fault first for at least 95% of 200 random ones', async () => {
      const netlist = shared('benchmarks/iscas89/s5378.bench');
      const { design, grading } = await simulated(
        `cut c from "${netlist}" scan s for c { count 8 } bist b { scan s patterns 128 }`,
      );
      const ends = [32, 64, 96, 128];
      const [chip, fromSignatures] = [
        faultyChip(design, ends),
        await signatureDictionary(design, ends, ALONE, UNHURRIED),
      ];
      const detected = range(grading.total).filter((fault) => grading.firstDetected[fault] > 0);
      let found = 0;
      for (const fault of new Random(1).distinct(200, detected.length).map((index) => detected[index])) {
        const first = firstRank(await fromSignatures(chip(faultAt(design.faults, fault)).signatures));
        // Faults share the first rank only where the test cannot tell them apart.
        assert.ok(first.every((other) => grading.firstDetected[other] === grading.firstDetected[fault]));
        found += Number(first.includes(fault));
      }
      assert.ok(found >= 190, `${found} of 200`);
    });
  });
});
