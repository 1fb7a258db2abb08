import assert from 'node:assert/strict';
import path from 'node:path';
import {
  agree,
  assertKeeps,
  EXAMPLES,
  FROZEN,
  readRecord,
  recordedSpecs,
  recordFileOf,
  runSpec,
  specsIn,
  unrecordedExamples,
} from './compatibility/records.js';
import { runIcarus } from './support/icarus.js';
import { needsTools } from './support/needs.js';

describe('the examples', () => {
  needsTools('iverilog');
  const folderOf = (root: string, spec: string) => path.join(root, path.dirname(spec));
  const recorded = recordedSpecs();
  // While an example equals its frozen copy, one run serves for both.
  const unchanged = specsIn(EXAMPLES).filter(
    (spec) => recorded.includes(spec) && agree(folderOf(EXAMPLES, spec), folderOf(FROZEN, spec)),
  );

  it('each have a record; `npm run record` adds those that are missing', () => {
    assert.deepEqual(unrecordedExamples(), []);
  });

  for (const spec of specsIn(EXAMPLES)) {
    it(`${spec} meets its requirements without a warning, passes in Icarus, and keeps to its record`, () => {
      const { folder, stderr, json, record } = runSpec(path.join(EXAMPLES, spec));
      assert.doesNotMatch(stderr, /warning/);
      for (const { files, signature } of json().schemes) {
        const bench = files.find((file) => file.endsWith('_tb.v'));
        if (bench) {
          assert.deepEqual(runIcarus(path.join(folder, path.dirname(bench))), [`PASS signature=${signature}`]);
        }
      }
      if (unchanged.includes(spec)) {
        assertKeeps(record, readRecord(recordFileOf(spec)));
      }
    });
  }

  for (const spec of recorded.filter((each) => !unchanged.includes(each))) {
    it(`${spec}, as it once was, keeps to its record`, () => {
      assertKeeps(runSpec(path.join(FROZEN, spec)).record, readRecord(recordFileOf(spec)));
    });
  }
});
