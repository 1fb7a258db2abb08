import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { MethodDeclaration } from '../../engine/methods/declaration.js';
import { METHODS } from '../../engine/methods/registry.js';
import { assertHardwareAgrees, assertPlainAgrees } from '../support/conformance.js';
import { needsTools } from '../support/needs.js';
import { ROOT } from '../support/paths.js';
import { randomBench } from '../support/random-circuit.js';
import { simulated } from '../support/schemes.js';

const COMBINATIONAL = randomBench(21, { inputs: 13, outputs: 5, flipFlops: 0, gates: 45 });
const SEQUENTIAL = randomBench(22, { inputs: 5, outputs: 3, flipFlops: 9, gates: 45 });

/** The ways in which each mode is tried: a netlist, and the items of its scan block. */
const SETTINGS: Record<string, { netlist: string; scan?: string }[]> = {
  'test-per-clock': [{ netlist: COMBINATIONAL }],
  'test-per-scan': [
    { netlist: SEQUENTIAL, scan: 'count 3' },
    { netlist: SEQUENTIAL, scan: 'count 1' },
  ],
  'non-scan': [{ netlist: SEQUENTIAL }],
};

/** Calls that build other hardware than a method's own example does. */
const VARIANTS: Record<string, string[]> = {
  dual_speed: ['bit_swap(dual_speed(prpg, ratio: 3))'],
  rotational: ['rotational(prpg, degree: 2, phase_shifter: true)'],
  substitute: ['substitute(prpg, hold: true)'],
  hra: ['hra(prpg, repeat: 2, shared_random: true)'],
  transition: ['transition(launch: capture, divider: 3)'],
  folding: ['folding(prpg)'],
  toggle_limited: ['toggle_limited(prpg, rate: 10%)'],
  binary_machine: ['binary_machine(index: lfsr)'],
  folding_seeds: ['folding_seeds(seeds: plain)'],
  nine_code: ['nine_code(length: 4, stream: tester)'],
  expander: ['expander(r: 2, stream: tester)', 'expander(r: 2, code: linear)'],
};

const SUPPLY = 'supply p';
const AT_SPEED = `${SUPPLY} faults transition()`;

/** What else a method needs in its scheme. */
const COMPANIONS: Record<string, string> = {
  reshape: AT_SPEED,
  sdql: AT_SPEED,
  power_safe: SUPPLY,
  node_rank: SUPPLY,
  via_bist: SUPPLY,
};

function schemeWith({ name, slot }: MethodDeclaration, call: string, { netlist, scan }, patterns: number) {
  const item = `${slot} ${call} ${COMPANIONS[name] ?? ''}`;
  const spec = `cut c from "c.bench"
    lfsr prpg { width 33 }
    supply p for c { tiers 2 }
    scan s for c { ${scan ?? ''} ${slot === 'order' ? item : ''} }
    bist b { cut c ${scan ? 'scan s' : ''} ${slot === 'order' ? '' : item} patterns ${patterns} }`;
  return simulated(spec, { 'c.bench': netlist });
}

describe('every method', () => {
  needsTools('iverilog', 'verilator');
  const examples = readdirSync(path.join(ROOT, 'examples'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.bist'))
    .map((file) => readFileSync(path.join(ROOT, 'examples', file), 'utf8'));

  for (const method of METHODS) {
    it(`${method.name} has help, a citation and an example`, () => {
      assert.ok([method.summary, method.help, method.citation].every((text) => text.endsWith('.')));
      assert.ok(examples.some((text) => new RegExp(`\\b${method.name}\\(`).test(text)));
    });

    for (const call of [method.example, ...(VARIANTS[method.name] ?? [])]) {
      for (const mode of method.modes) {
        const [first, ...others] = SETTINGS[mode];
        it(`${call} gives the same bits in the kernel, in its description and in Icarus, ${mode}`, async () => {
          // A generator's fast stream starts each block of patterns afresh, so it is taken past the first.
          await assertHardwareAgrees(await schemeWith(method, call, first, method.slot === 'generator' ? 521 : 6));
          for (const setting of others) {
            assertPlainAgrees(await schemeWith(method, call, setting, 6));
          }
        });
      }
    }
  }
});
