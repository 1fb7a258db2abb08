import assert from 'node:assert/strict';
import path from 'node:path';
import { COMMANDS } from './commands.js';
import { assertKeeps, readRecord, runCommand, STORED } from './records.js';

describe('compatibility', () => {
  for (const [name, line] of Object.entries(COMMANDS)) {
    it(`bistro ${line} prints what it did`, () => {
      assertKeeps(runCommand(line), readRecord(path.join(STORED, `${name}.json`)));
    });
  }

  it('allows new fields and files, and nothing else', () => {
    const recorded = { area: 1, masked: null, power: { peak: 2 }, files: ['a'], ports: ['x', 'y'] };
    assertKeeps({ ...recorded, more: 0, power: { peak: 2, least: 1 }, files: ['b', 'a'] }, recorded);
    const changes = [{ area: '1' }, { masked: undefined }, { power: 2 }, { power: {} }, { files: ['b'] }];
    for (const change of [...changes, { ports: ['y', 'x'] }, { ports: ['x', 'y', 'z'] }]) {
      assert.throws(() => assertKeeps({ ...recorded, ...change }, recorded), JSON.stringify(change));
    }
  });
});
