import assert from 'node:assert/strict';
import { readDef } from '../../engine/formats/def.js';
import { range } from '../../engine/math/bits.js';
import { sumOf } from '../../engine/math/lists.js';
import { Random } from '../../engine/math/random.js';
import { bisect, hypergraphOf } from '../../engine/supply/bisection.js';
import { viaNets } from '../../engine/supply/placement.js';
import { problemIn } from '../language/support.js';
import { LIBERTY } from '../support/cell-library.js';
import { simulated } from '../support/schemes.js';
import { complaint, specOf, supplied } from './support.js';

const TINY = 'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nn = NAND(a, b)\ny = XOR(n, a)\n';

function def(...components: string[]) {
  const lines = [
    'VERSION 5.8 ;',
    'UNITS DISTANCE MICRONS 1000 ;',
    'DIEAREA ( 0 0 ) ( 8000 4000 ) ;',
    '# Cells; placed.',
  ];
  return [
    ...lines,
    `COMPONENTS ${components.length} ;`,
    ...components.map((each) => `- ${each} ;`),
    'END COMPONENTS',
    'END DESIGN',
  ].join('\n');
}

const N = 'n NAND2 + PLACED ( 2000 1000 ) N';
const Y = 'y XOR2 + SOURCE NETLIST\n + FIXED ( 6000 4000 ) FS';

function placesIn({ design: { circuit, chip } }, ...names: string[]) {
  const { x, y, tier } = chip.placement;
  return names.map((name) => [x, y, tier].map((values) => values[circuit.names.indexOf(name)]));
}

describe('min-cut', () => {
  it('finds the three nets between two dense clusters', () => {
    const random = new Random(5);
    const inside = range(800).map((net) => random.distinct(3, 100).map((cell) => 2 * cell + (net % 2)));
    const nets = [...inside, [0, 1], [50, 71], [120, 9]];
    const side = bisect(hypergraphOf(200, nets), random);
    assert.equal(nets.filter((cells) => new Set(cells.map((cell) => side[cell])).size > 1).length, 3);
  });

  it('fills both tiers alike, and follows its seed', async () => {
    const [first, again, other] = await Promise.all(
      ['', 'seed 1', 'seed 2'].map((seed) => supplied(`tiers 2 ${seed}`, 'scan s patterns 1')),
    );
    const { circuit, chip } = first.design;
    assert.ok(Math.abs(sumOf(chip.placement.tier) / circuit.names.length - 0.5) < 0.06);
    assert.deepEqual(again.design.chip.placement, chip.placement);
    assert.notDeepEqual(other.design.chip.placement, chip.placement);
  });
});

describe("the user's layout", () => {
  it('comes from a DEF for each tier', async () => {
    const scheme = await supplied('placement "t.def", "b.def"', '', TINY, { 't.def': def(Y), 'b.def': def(N) });
    assert.deepEqual(placesIn(scheme, 'n', 'y'), [
      [0.25, 0.25, 1],
      [0.75, 1, 0],
    ]);
  });

  it('comes from one DEF and a tier list, by the names of library cells', async () => {
    const files = {
      't.v':
        'module t (input c, a, output y); AOI21 \\g[0] (.A(a), .B(q), .C(y), .Y(n)); DFF f (.D(n), .CK(c), .Q(q), .QN(y)); endmodule',
      'small.lib': LIBERTY,
      't.def': def('g\\[0\\] AOI21 + PLACED ( 2000 1000 ) N', 'f DFF + PLACED ( 4000 2000 ) N'),
      'tiers.txt': '# Tiers\ng[0] top\n\nf bottom # the register\n',
    };
    const spec = specOf('placement "t.def" partition "tiers.txt"', 'scan s patterns 4');
    const scheme = await simulated(spec.replace('"c.bench"', '"t.v" { library "small.lib" }'), files);
    assert.deepEqual(placesIn(scheme, 'n', 'q', 'y'), [
      [0.25, 0.25, 0],
      [0.5, 0.5, 1],
      [0.5, 0.5, 1],
    ]);
    const { circuit, chip } = scheme.design;
    assert.deepEqual(
      viaNets(circuit, chip.placement)
        .map((net) => circuit.names[net])
        .sort(),
      ['n', 'q', 'y'],
    );
  });

  const UNITS = 'UNITS DISTANCE MICRONS 1000 ;';
  const HEADERS = {
    'UNITS after DIEAREA': def(N, Y).replace(UNITS, '').replace('COMPONENTS', `${UNITS}\nCOMPONENTS`),
    'no properties': def(N, Y).replace('DIEAREA', 'PROPERTYDEFINITIONS\nEND PROPERTYDEFINITIONS\nDIEAREA'),
    properties: def(N, Y).replace(
      'DIEAREA',
      'PROPERTYDEFINITIONS\nDESIGN a REAL 1 ;\nEND PROPERTYDEFINITIONS\nDIEAREA',
    ),
    'an extension': def(N, Y).replace('DIEAREA', 'BEGINEXT "tool"\nCREATOR "x" ;\n- 1\nENDEXT\nDIEAREA'),
    'a history': def(N, Y).replace('DIEAREA', 'HISTORY placed\n- in run #2 ;\nDIEAREA'),
  };
  for (const [form, text] of Object.entries(HEADERS)) {
    it(`keeps the die of a DEF with ${form}`, () => {
      const { die, components } = readDef(text, 'f');
      assert.deepEqual(
        [die[1], components[0].point],
        [
          { x: 8, y: 4 },
          { x: 2, y: 1 },
        ],
      );
    });
  }

  it("spells a DEF's paths and bits as the netlist does", () => {
    const text = `DIVIDERCHAR "|" ; BUSBITCHARS "<>" ;\n${def('u|g<3> INV', 'a\\|b\\<0\\> INV')}`;
    assert.deepEqual(
      readDef(text, 'f').components.map(({ name }) => name),
      ['u/g[3]', 'a|b<0>'],
    );
  });

  it('takes a tier in capitals, and an escaped name', async () => {
    const scheme = await supplied('partition "f"', '', TINY, { f: '\\n Bottom\ny TOP' });
    assert.deepEqual(
      placesIn(scheme, 'n', 'y').map(([, , tier]) => tier),
      [1, 0],
    );
  });

  const BAD_FILES: [string, string, RegExp][] = [
    [
      'placement',
      def(N, 'z INV + PLACED ( 0 0 ) N'),
      /^main.bist:2: This misses 1 of the netlist's 2 instances: y. The netlist's logic has no instance z\./,
    ],
    [
      'placement',
      def(N, Y, 'fill1 FILL + PLACED ( 0 0 ) N'),
      /^main.bist:2: The netlist's logic has no instance fill1\./,
    ],
    ['placement', def(N, 'y XOR2 + PLACED ( 80000 0 ) N'), /^f:7: DIEAREA does not hold y\./],
    ['placement', def(N, Y).replace('MICRONS 1000 ;', 'MICRONS 1000'), /^f:2: This statement runs on into line 3/],
    ['placement', def(N, Y).replace(') N ;', ') N'), /^f:6: This statement runs on into line 7/],
    ['placement', def(N, Y).replace('FS ;', 'FS'), /^f:7: This statement runs on into line 9/],
    ['placement', def(N, Y).replace('- n', '-n'), /^f:6: A component is written/],
    ['placement', def(N, Y).replace('( 0 0 ) ( 8000 4000 )', '(0 0) (8000 4000)'), /^f:3: DIEAREA takes two corners/],
    ['partition', 'n,top\ny,top', /^f:1: A line names an instance and its tier, as in 'n top'/],
    ['placement', def(N, 'y XOR2 + UNPLACED'), /^f:7: 'y' is not placed/],
    ['placement', def(N, N, Y), /^f:7: 'n' already stands on line 6/],
    ['placement', def('n NAND2 + PLACED ( 1 two ) N'), /^f:6: A point is written \( X Y \)/],
    ['placement', def(N, Y).replace(/END[^]*/, ''), /^f:1: This file ends before END COMPONENTS/],
    ['partition', 'n top\ny middle', /^f:2: A line names an instance and its tier/],
    ['partition', 'n top', /^main.bist:2: This misses 1 .*: y\./],
  ];
  for (const [item, text, message] of BAD_FILES) {
    it(`is answered with ${message.source}`, async () => {
      assert.match(await complaint(`${item} "f"`, '', TINY, { f: text }), message);
    });
  }
});

describe('a bad supply', () => {
  const REFUSED: [string, string, RegExp][] = [
    ['tiers 2 power_vias 0 by 0', '', /:2: The 16 nodes of the bottom tier have no path to a bump/],
    ['bumps 0 by 2', '', /:2: The 16 nodes of the mesh have no path to a bump/],
    ['assume load_current = 100 mA', '', /:2: Pattern \d+ droops by .* past the threshold of 0.15 V/],
    ['voltage 100 mV', '', /:2: A supply of 0.1 V is not above the threshold/],
    ['', 'extra via_bist()', /:3: via_bist is for the vias between two tiers/],
    ['', 'scan s extra sdql()', /:3: sdql is for a test of transition faults/],
    ['', 'scan s topoff reshape()', /:3: reshape is for a test of transition faults/],
  ];
  for (const [supply, scheme, message] of REFUSED) {
    it(`is answered with ${message.source}`, async () => {
      assert.match(await complaint(supply, `patterns 20 ${scheme}`), message);
    });
  }

  const MISWRITTEN: [string, string, RegExp][] = [
    ['assume gate_delay = «12»', '', /gate_delay is measured in ps or ns. Write the unit, as in: 12 ps/],
    ['assume threshold = «12» ohm', '', /threshold is measured in V or mV/],
    ['assume via_resistance = «0» ohm', '', /more than 0 ohm/],
    ['assume «treshold» = 1 V', '', /No constant is named/],
    ['tiers 1 «partition "t"»', '', /for a second tier/],
    ['«power_vias 2 by 2»', '', /for a second tier/],
    ['', 'require droop <= «80»', /droop is measured in V or mV. Write the unit, as in: 80 mV/],
    ['', 'require cycles <= 80 «mV»', /not measured in mV/],
    ['', 'extra sdql() extra «sdql(top: 1%)»', /already has its 'sdql'/],
  ];
  for (const [supply, scheme, message] of MISWRITTEN) {
    it(`is answered with ${message.source}`, () => problemIn(specOf(supply, scheme), message));
  }
});
