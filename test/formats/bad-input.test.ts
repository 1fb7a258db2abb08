import assert from 'node:assert/strict';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { cellsVerilog } from '../../engine/emit/cell-verilog.js';
import { cutVerilog } from '../../engine/emit/cut-verilog.js';
import { listStuckAtFaults } from '../../engine/faults/stuck-at.js';
import {
  InputError,
  loadNetlist,
  loadPatterns,
  readBench,
  readBlif,
  readLiberty,
  readPatterns,
  readStil,
  readVerilog,
} from '../../library/index.js';
import { AWKWARD } from '../support/awkward-netlist.js';
import { LIBERTY } from '../support/cell-library.js';
import { bistro } from '../support/command.js';
import { randomBench, seededPicker } from '../support/random-circuit.js';
import { scratch } from '../support/scratch.js';
import { SHIFTER, SHIFTER_STIL } from '../support/stil-sample.js';

const BLIF = `.model t\n.inputs a b c\n.outputs y a\n.names a b n\n1- 1\n01 1\n.latch n q re c 0\n.latch q l al c
.subckt s i=l o=m\n.gate INV A=m Y=y\n.end\n.model s\n.inputs i\n.outputs o\n.names i o\n0 1\n.end\n`;

const STRUCTURAL = `\`define N 2
\`ifdef N
module leaf #(parameter W = 1, V = W * 2 - 1) (input [W-1:0] a, output [0:V] y); assign y = {2{~a}}; endmodule
\`else
\`endif
primitive p (y, a); output y; input a; table 0 : 1; 1 : 0; endtable endprimitive
primitive f (q, d, c); output q; reg q; input d, c; table 0 r : ? : 0; 1 (01) : ? : 1; ? f : ? : -; * ? : ? : -; endtable endprimitive
module dff (CK, Q, D); input CK, D; output Q; trireg M, S; nmos (M, D, N), (S, M, CK); buf (Q, S); not (N, CK); endmodule
module t (c, a, .y({y1, y0}), z); input c; input signed [3:0] a; output y1, y0; output [4:0] z; (* keep *) wire [3:0] n;
  leaf #(.W(\`N)) u (.a(a[1+:2]), .y(n)); p #1 (y0, n[0]); dff d (c, y1, &n); f (z[4], a[0], c);
  assign z[3:0] = a == 4'hf ? n ^ 'b1 : 4'bz;
endmodule`;

describe('the same file in other encodings', () => {
  const forms: Record<string, (text: string) => Uint8Array> = {
    'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16, low byte first': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'UTF-16, high byte first, unmarked': (text) => Buffer.from(text, 'utf16le').swap16(),
    'Latin-1 and CR': (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
    'tabs, blank lines and no last line end': (text) =>
      Buffer.from(text.trimEnd().replaceAll(' ', '\t').replaceAll('\n', '\n\n')),
    gzip: (text) => gzipSync(text),
  };
  const texts = {
    't.bench': `# Größe\n${randomBench(1, { inputs: 3, outputs: 3, flipFlops: 2, gates: 20 })}`,
    't.blif': `# Größe\n${BLIF}`,
    't.v': `// Größe\n${SHIFTER}\n`,
    'small.lib': `/* Größe */\n${LIBERTY.replace('\\\n', '')}`,
    't.stil': `// Größe\n${SHIFTER_STIL}`,
    't.pat': '* Größe\n1: 001011\n2: 110100\n',
    'a.bist':
      '// Größe\ncut c from "t.v" { library "small.lib" }\nscan s for c { existing }\nbist b { scan s patterns 20 emit nothing }\n',
  };

  async function outcome(encode: (text: string) => Uint8Array, spec = encode) {
    const encoded = Object.entries(texts).map(([name, text]) => [name, (name === 'a.bist' ? spec : encode)(text)]);
    const folder = scratch(Object.fromEntries(encoded));
    const load = async (name: string) =>
      (await loadNetlist(path.join(folder, name), { libraries: [path.join(folder, 'small.lib')] })).circuit;
    const circuits = [await load('t.bench'), await load('t.blif'), await load('t.v')];
    const patterns = ['t.stil', 't.pat'].map((name) => loadPatterns(path.join(folder, name), circuits[2]).inputs);
    const { signature } = bistro(folder, 'run', 'a.bist', '--json').json().schemes[0];
    return {
      circuits: circuits.map(({ names, drivers, fanins }) => ({ names, drivers, fanins })),
      patterns,
      signature,
    };
  }

  const plain = (text: string) => Buffer.from(text);
  let clean: unknown;
  before(async () => (clean = await outcome(plain)));
  for (const [name, encode] of Object.entries(forms)) {
    it(`reads the same with ${name}`, async () =>
      assert.deepEqual(await outcome(encode, name === 'gzip' ? plain : encode), clean));
  }
});

describe('a file that is no netlist', () => {
  const bomb = Buffer.concat(Array(2000).fill(gzipSync(Buffer.alloc(2 ** 20, 32))));
  const folder = scratch({
    'bomb.v.gz': bomb,
    'cut.v.gz': gzipSync(SHIFTER).subarray(0, 40),
    'binary.v': Buffer.from([1, 2, 0, 3]),
    'empty.v': '',
    'a.vhd': 'entity',
    'a.lib': LIBERTY,
  });
  for (const [name, message] of [
    ['bomb.v.gz', /unpacks to more than 400 MB/],
    ['cut.v.gz', /damaged or cut short/],
    ['binary.v', /not a text file/],
    ['empty.v', /holds no module/],
    ['a.vhd', /VHDL is not read/],
    ['a.lib', /cannot stand here/],
    ['missing.v', /no such file/],
    ['.', /is a folder/],
  ] as const) {
    it(`is refused: ${name}`, () =>
      assert.rejects(
        loadNetlist(path.join(folder, name)),
        (error) => error instanceof InputError && message.test(error.message),
      ));
  }
});

describe('damaged input', () => {
  const libraries = [readLiberty(LIBERTY, 'small.lib')];
  const shifter = readVerilog(SHIFTER, 't.v', { libraries });
  const use = (circuit) => {
    listStuckAtFaults(circuit);
    cellsVerilog(circuit);
    Array.from(cutVerilog(circuit, { moduleName: 't', segments: [[...circuit.flipFlops.keys()]] }));
  };
  const readers: Record<string, [string, (text: string) => unknown]> = {
    '.bench': [
      `${randomBench(2, { inputs: 3, outputs: 3, flipFlops: 2, gates: 8 })}l = LUT 0x6 (i0, i1)\nm = MUX(l, i0, gnd)`,
      (text) => use(readBench(text, 'f')),
    ],
    BLIF: [BLIF, (text) => use(readBlif(text, 'f', { libraries }))],
    Verilog: [STRUCTURAL, (text) => use(readVerilog(text, 'f'))],
    'Verilog of cells': [AWKWARD, (text) => use(readVerilog(text, 'f', { libraries }))],
    Liberty: [LIBERTY, (text) => use(readVerilog(AWKWARD, 'f', { libraries: [readLiberty(text, 'f')] }))],
    STIL: [SHIFTER_STIL, (text) => readStil(text, 'f', shifter)],
    patterns: ['* note\n1: 001011 1010\n0X1011\n', (text) => readPatterns(text, 'f', shifter)],
  };
  const STRAYS = ['', '0', '-1', '4294967296', 'x', 'constructor', '__proto__', ...'(){}[];,.:="\'`\\#*/!~?\n\u00e4'];

  function damage(text: string, below: (bound: number) => number) {
    const tokens = text.match(/\w+|\s+|[^]/g)!;
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const position = below(tokens.length);
      const words = tokens.filter((token) => /\w/.test(token) === /\w/.test(tokens[position]));
      const replacements = [
        STRAYS[below(STRAYS.length)],
        words[below(words.length)],
        tokens[position] + tokens[below(tokens.length)],
      ];
      tokens[position] = replacements[below(3)];
    }
    return tokens.slice(0, below(20) === 0 ? below(tokens.length) : undefined).join('');
  }

  for (const [name, [sample, read]] of Object.entries(readers)) {
    it(`gives the ${name} reader only located errors`, () => {
      read(sample);
      const below = seededPicker(11);
      for (let round = 0; round < Number(process.env.FUZZ_ROUNDS ?? 1000); round++) {
        const text = damage(sample, below);
        try {
          read(text);
        } catch (error) {
          assert.ok(error instanceof InputError, `${(error as Error).stack}\n${text}`);
          for (const { at, message } of error.problems) {
            assert.ok(
              at.file === 'f' && at.line >= 1 && at.column >= 1 && !/undefined|NaN/.test(message),
              `${error.message}\n${text}`,
            );
          }
        }
      }
    });
  }
});
