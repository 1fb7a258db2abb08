import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Runner } from '../../../server/host/runner.js';
import { randomBench } from '../../support/random-circuit.js';
import { newRunner } from '../../support/runner.js';
import { planAt } from '../../support/schemes.js';
import { scratch } from '../../support/scratch.js';

const SIZE = { inputs: 9, outputs: 5, flipFlops: 0, gates: 60 };

function workspace() {
  const folder = scratch({ 'c.bench': randomBench(3, SIZE) });
  return {
    folder,
    async edit(text: string) {
      writeFileSync(path.join(folder, 'main.bist'), `cut c from "c.bench"\n${text}`);
      return planAt(path.join(folder, 'main.bist'));
    },
  };
}

describe('the runner', () => {
  it('simulates again only what an edit changes', async () => {
    const [runner, { edit }] = [newRunner(), workspace()];
    const grade = async (text) => Promise.all((await edit(text)).schemes.map((scheme) => runner.grade(scheme)));
    const before = await grade('bist a { cut c patterns 10 } bist b { cut c patterns 20 }');
    const after = await grade('// A note.\nbist a { cut c patterns 10 require area < 9 } bist b { cut c patterns 21 }');
    assert.equal(after[0], before[0]);
    assert.notEqual(after[1].signature, before[1].signature);
  });

  it('reads a changed netlist again', async () => {
    const [runner, { edit, folder }] = [newRunner(), workspace()];
    const [scheme] = (await edit('bist a { cut c patterns 10 }')).schemes;
    await runner.grade(scheme);
    writeFileSync(path.join(folder, 'c.bench'), 'INPUT(a)\nOUTPUT(y)\ny = NOT(a)');
    assert.equal((await runner.grade(scheme)).total, 2);
  });

  it('moves a cached warning with its line', async () => {
    const [runner, { edit }] = [newRunner(), workspace()];
    const text = 'lfsr g { width 9 } bist a { cut c generator g }';
    const repeats = async (spec) =>
      (await runner.check(await edit(spec))).find(({ message }) => /repeat/.test(message))!;
    assert.equal((await repeats(text)).at.line, 2);
    const { at, fix } = await repeats(`\n\n${text}`);
    assert.deepEqual([at.line, fix?.kind === 'items' && fix.block.line], [4, 4]);
  });

  it('stops a long run when it is cancelled, and goes on working', async () => {
    const runner = newRunner(2);
    const { schemes } = await workspace().edit('bist a { cut c patterns 1_000_000_000 } bist b { cut c patterns 9 }');
    const controller = new AbortController();
    const onProgress = ({ detected }) => controller.abort(new Error(`cancelled after ${detected} faults`));
    await assert.rejects(runner.grade(schemes[0], { signal: controller.signal, onProgress }), /cancelled after [1-9]/);
    assert.ok((await runner.grade(schemes[1])).detected > 0);
    await runner.dispose();
  });

  it('reports a helper thread that dies', async () => {
    const workerFile = path.join(scratch({ 'dies.cjs': 'setTimeout(() => process.exit(1), 200);' }), 'dies.cjs');
    const runner = new Runner({ threads: 2, workerFile });
    const { schemes } = await workspace().edit('bist a { cut c patterns 1_000_000_000 }');
    await assert.rejects(runner.grade(schemes[0]), /A simulation thread failed/);
    await runner.dispose();
  });
});
