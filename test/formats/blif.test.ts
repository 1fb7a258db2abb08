import assert from 'node:assert/strict';
import { readBlif, readLiberty } from '../../library/index.js';
import { LIBERTY } from '../support/cell-library.js';
import { assertRefused, truthTable } from '../support/netlists.js';

const read = (body: string) =>
  readBlif(`.model t\n.inputs a \\\n b # two\n.outputs y\n${body}\n.end`, 't.blif', {
    libraries: [readLiberty(LIBERTY, 'small.lib')],
  });

describe('the BLIF reader', () => {
  for (const [body, table] of [
    ['.names a b y\n1- 1\n-0 1', '1 0 1 1'],
    ['.names a b y\n01 0', '1 0 1 1'],
    ['.names a b y\n00 1\n11 1', '1 0 0 1'],
    ['.names y', '0 0 0 0'],
    ['.names y\n1', '1 1 1 1'],
    ['.gate NAND2 A=a B=b Y=y', '1 1 1 0'],
    ['.subckt flip in=b out=y\n.end\n.model flip\n.inputs in\n.outputs out\n.names in out\n0 1', '1 0 1 0'],
    ['.latch a y re b 2', '00 10 01 11'],
    ['.outputs a y\n.conn b y', '000 101 010 111'],
  ]) {
    it(`reads ${JSON.stringify(body)}`, () => assert.equal(truthTable(read(body)), table));
  }

  for (const [body, line, message] of [
    ['.names a b y\n1 1', 6, /for each of 2 inputs/],
    ['.names a y\n1 1\n0 0', 7, /both 0 and 1/],
    ['.exdc', 5, /".exdc" is not read/],
    ['.subckt t a=a b=b y=y', 5, /instantiates itself/],
  ] as const) {
    it(`refuses ${JSON.stringify(body)}`, () => assertRefused(() => read(body), line, message));
  }
});
