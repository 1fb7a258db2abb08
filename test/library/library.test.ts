import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import * as library from '../../library/index.js';
import { bistro } from '../support/command.js';
import { ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';

const { checkSpec, faultSimulate, generateTests, InputError, inputNames, loadNetlist, readBench, runSpec, simulate } =
  library;

const AND = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = AND(a, b)';
const SPEC = `cut c from "and.bench"
bist enough { cut c  patterns 100  require coverage >= 100% }
bist short extends enough { patterns 1 }`;

/** Released, and so never to be taken away. */
const NAMES = `Driver InputError LearningFailure checkSpec describeProblem describeVerdict encodeMachine faninsOf
  faultSimulate generateTests inputNames learnMachine learnedVerilog loadNetlist loadPatterns oracleOf outputNames placeOf
  readBench readBlif readLiberty readPatterns readStil readVerilog runSpec simulate`;

describe('the library', () => {
  const specIn = (text: string) => path.join(scratch({ 'and.bench': AND, 'a.bist': text }), 'a.bist');

  it('exports what it has promised, and nothing by accident', () => {
    assert.deepEqual(Object.keys(library).sort(), NAMES.split(/\s+/));
  });

  it('simulates and grades patterns', async () => {
    const circuit = readBench(AND, 'and.bench');
    assert.deepEqual(inputNames(circuit), ['a', 'b']);
    assert.deepEqual(simulate(circuit, ['11', '0X', '1x']), ['1', '0', 'X']);
    const { detected, total } = await faultSimulate(circuit, ['11', '01']);
    assert.deepEqual([detected, total], [3, 4]);
    assert.throws(() => simulate(circuit, ['11', '1']), /Pattern 2 must be 2 characters/);
  });

  it('generates cubes that detect what it says', async () => {
    const { circuit } = await loadNetlist(path.join(ROOT, 'examples/alu/alu.v'));
    const tests = await generateTests(circuit);
    const graded = await faultSimulate(circuit, tests.patterns);
    assert.deepEqual(
      tests.faults.map((fault) => fault.class === 'detected'),
      graded.faults.map((fault) => fault.pattern !== null),
    );
    assert.equal(tests.faults.filter((fault) => fault.class === 'redundant').length, 2);
    assert.match((await generateTests(circuit, { fill: 'none' })).patterns.join(), /X/);
  });

  it('runs a spec to the figures of the command, and writes only if it may', async () => {
    const spec = specIn(SPEC);
    const folder = path.dirname(spec);
    const one = await runSpec(spec, { scheme: 'enough', emit: false, masked: true, threads: 1 });
    assert.deepEqual([one.met, one.schemes.length, one.schemes[0].masked_faults], [true, 1, []]);
    assert.ok(!existsSync(path.join(folder, 'generated')));
    const { met, schemes } = await runSpec(spec);
    assert.ok(!met && existsSync(path.join(folder, 'generated/short/short_bist.v')));
    const timeless = (all) => all.map((scheme) => ({ ...scheme, seconds: 0 }));
    assert.deepEqual(timeless(schemes), timeless(bistro(folder, 'run', spec, '--json').json().schemes));
  });

  it('locates bad input', async () => {
    const spec = specIn('\nimport "gone.bist"');
    const problems = await checkSpec(spec);
    assert.deepEqual(problems[0].at, { file: spec, line: 2, column: 8 });
    assert.match(problems[0].message, /^Cannot read \S+gone.bist: there is no such file/);
    await assert.rejects(runSpec(spec), new InputError(problems));
    await assert.rejects(runSpec(spec, { threads: 0 }), RangeError);
  });

  it('says what is wrong with an empty list, and names its errors', async () => {
    await assert.rejects(loadNetlist([] as never), new RangeError('Give at least one netlist file.'));
    assert.throws(() => simulate(readBench(AND, 'and.bench'), []), new RangeError('Give at least one pattern.'));
    assert.throws(() => readBench('y = ', 'bad.bench'), { name: 'InputError' });
  });

  it('ends a run when asked to', async () => {
    const spec = specIn('cut c from "and.bench"  bist b { cut c  patterns 1_000_000_000 }');
    await assert.rejects(runSpec(spec, { signal: AbortSignal.timeout(100) }), { name: 'AbortError' });
  });
});
