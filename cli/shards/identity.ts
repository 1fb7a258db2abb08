/** What tells one run from another. It goes by content alone, since the nodes of a cluster see other paths and times. */
import path from 'node:path';
import { patternInputs } from '../../engine/circuit/circuit.js';
import { refuse } from '../../engine/circuit/problem.js';
import type { Design } from '../../engine/flow/design.js';
import type { Plan } from '../../engine/flow/plan.js';
import { fingerprint, referencesOf } from '../../engine/flow/plan.js';
import { appliedTestOf } from '../../engine/flow/simulate.js';
import { stimulusOf } from '../../engine/flow/work.js';
import { blockCount, selectLanes } from '../../engine/sim/planes.js';
import type { Planes } from '../../engine/sim/stimulus.js';
import { BLOCK, WORDS } from '../../engine/sim/stimulus.js';
import { fileNamed, readText } from '../../server/host/read-text.js';
import type { Runner, Subject } from '../../server/host/runner.js';
import { fileStamp } from '../../server/host/stamp.js';
import type { CheckedSpec } from '../spec.js';
import type { InputDigest, ShardHeader, TestDigest } from './shard-file.js';
import { sha256 } from './shard-file.js';

export type NamedTest = Subject & { name: string };

/** The tests that a run simulates, each once: those of its schemes, then those that they are compared with. */
export function testsOf(plan: Plan): NamedTest[] {
  const tests = new Map<string, NamedTest>();
  for (const each of [...plan.schemes, ...referencesOf(plan)]) {
    const key = fingerprint(each.test);
    tests.set(key, tests.get(key) ?? each);
  }
  return [...tests.values()];
}

export function specDigest({ plan, texts }: CheckedSpec): string {
  return sha256(texts.get(plan.file) ?? '');
}

export interface Identity extends Pick<ShardHeader, 'inputs' | 'tests'> {
  /** Refuses a file that has changed since, which the runner would quietly read again. */
  checkUnchanged(): void;
}

export async function identify(spec: CheckedSpec, runner: Runner): Promise<Identity> {
  const stamps = new Map<string, string>();
  const tests: TestDigest[] = [];
  for (const test of testsOf(spec.plan)) {
    (await runner.filesRead(test)).forEach((file) => stamps.set(file, stamps.get(file) ?? fileStamp(file)));
    tests.push({ scheme: test.name, design: designDigest(await runner.design(test)) });
  }
  const checkUnchanged = (): void => {
    for (const [file, stamp] of stamps) {
      if (fileStamp(file) !== stamp) {
        refuse(fileNamed(file).at, 'This file changed during the run, so nothing is written. Run the command again.');
      }
    }
  };
  return { inputs: inputDigests(spec, [...stamps.keys()]), tests, checkUnchanged };
}

/** Of `files`, and of what the spec imports. Text is taken as Bistro reads it, so line ends and encodings do not count. */
function inputDigests({ plan, texts }: CheckedSpec, files: string[]): InputDigest[] {
  const inputs = [...new Set([...texts.keys(), ...files])].filter((file) => file !== plan.file);
  const digests = inputs.map((file) => ({
    name: path.basename(file),
    sha256: sha256(texts.get(file) ?? readText(file, fileNamed(file).at)),
  }));
  return digests.sort((a, b) => (`${a.name} ${a.sha256}` < `${b.name} ${b.sha256}` ? -1 : 1));
}

/**
 * Equal files should give equal designs. This catches a version or a machine on which they do not: it covers the
 * numbering of nets and faults, which a share relies on, the chains, and the first and last patterns.
 */
function designDigest(design: Design): string {
  const { circuit, faults, layout, patterns } = design;
  const chains = layout?.chains.map((cells) => cells.map(({ drives, captures }) => [drives, captures]));
  const outline = JSON.stringify([patterns, circuit.names, chains]);
  return sha256(outline, faults.net, faults.sink, faults.value, ...outerBlocks(design));
}

function outerBlocks(design: Design): Planes[] {
  const stimulus = stimulusOf(appliedTestOf(design));
  const applied = new Int32Array(WORDS);
  return [0, blockCount(design.patterns) - 1].map((block) => {
    const planes = new Int32Array(stimulusRows(design) * WORDS);
    stimulus.fill(block * BLOCK, planes);
    selectLanes(applied, 0, design.patterns - block * BLOCK);
    return planes.map((word, index) => word & applied[index % WORDS]);
  });
}

function stimulusRows({ circuit, layout, nonScan }: Design): number {
  if (layout) {
    return layout.shifts * layout.chains.length;
  }
  // Without scan, a last row marks the resets.
  return nonScan ? circuit.inputs.length + 1 : patternInputs(circuit).length;
}
