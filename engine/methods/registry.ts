import type { Fix } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import type { Call, Mode, Slot } from './declaration.js';
import { pathDelay, transition } from './delay-faults.js';
import { doubleStuckAt } from './double-stuck-at.js';
import { lfsrOf } from './generators/source.js';
import { apb } from './access/apb.js';
import { jtag } from './access/jtag.js';
import { guarded } from './generators/guarded.js';
import { bitSwap } from './generators/bit-swap.js';
import { dualSpeed } from './generators/dual-speed.js';
import { folding } from './generators/folding.js';
import { hra, lca } from './generators/high-reduction.js';
import { bipartite, lowTransition, randomInjection } from './generators/low-transition.js';
import { multiOutput } from './generators/multi-output.js';
import { rotational } from './generators/rotational.js';
import { substitute } from './generators/substitute.js';
import { toggleLimited } from './generators/toggle-limited.js';
import { weighted } from './generators/weighted.js';
import type { Method } from './method.js';
import { hmmp, imp } from './sequence-models/generators.js';
import { stuckAt } from './stuck-at.js';
import { droopTest } from './supply/droop-test/droop-test.js';
import { nodeRank } from './supply/node-rank.js';
import { powerSafe } from './supply/power-safe/power-safe.js';
import { reshape } from './supply/reshape/reshape.js';
import { sdql } from './supply/sdql.js';
import { viaBist } from './supply/via-bist.js';
import { cop } from './test-points/cop.js';
import { binaryMachine } from './topoff/binary-machine.js';
import { bitFlipping } from './topoff/bit-flipping.js';
import { blockCode, nineCode } from './topoff/block-code/block-code.js';
import { expander } from './topoff/expander/expander.js';
import { foldingSeeds } from './topoff/folding/folding-seeds.js';
import { reseeding } from './topoff/reseeding.js';
import { seedSearch } from './topoff/seed-search.js';
import { comma, huffman } from './topoff/sequence-codes/methods.js';
import { sparseCode } from './topoff/sparse-code/sparse-code.js';
import { twoPhase } from './two-phase/two-phase.js';

/** Every method that a spec can call. */
export const METHODS: Method[] = [
  bitSwap,
  dualSpeed,
  rotational,
  multiOutput,
  lowTransition,
  bipartite,
  randomInjection,
  substitute,
  lca,
  hra,
  folding,
  weighted,
  toggleLimited,
  guarded,
  twoPhase,
  hmmp,
  imp,
  huffman,
  comma,
  stuckAt,
  doubleStuckAt,
  transition,
  pathDelay,
  reseeding,
  binaryMachine,
  bitFlipping,
  foldingSeeds,
  blockCode,
  nineCode,
  sparseCode,
  expander,
  seedSearch,
  reshape,
  cop,
  powerSafe,
  nodeRank,
  viaBist,
  droopTest,
  sdql,
  jtag,
  apb,
];

export function findMethod(name: string): Method | undefined {
  return METHODS.find((method) => method.name === name);
}

type MethodIn<S extends Slot> = Extract<Method, { slot: S }>;

/** The method of a checked call. Refuses one that does not fit how the scheme applies its patterns. */
export function methodOf<S extends Slot>(call: Call, slot: S, mode: Mode): MethodIn<S> {
  const method = METHODS.find((each): each is MethodIn<S> => each.name === call.method && each.slot === slot);
  if (!method) {
    throw new Error(`No ${slot} method is named ${call.method}.`);
  }
  if (!method.modes.includes(mode)) {
    const cause = `${method.name} is for ${method.modes.join(' and ')}, but this scheme is ${mode}.`;
    refuse(call.at, `${cause} ${wayOut(method, mode)}`, withoutMethod(call));
  }
  return method;
}

function wayOut({ modes }: Method, mode: Mode): string {
  if (modes.includes('test-per-scan')) {
    return "Add 'scan' to the scheme, or choose another method.";
  }
  return mode === 'test-per-scan'
    ? "Take 'scan' out of the scheme, or choose another method."
    : 'Choose another method.';
}

function withoutMethod(call: Call): Fix | undefined {
  const name = 'source' in call.arguments && lfsrOf(call).name;
  return name ? { kind: 'replace', title: `Use '${name}' on its own`, text: name } : undefined;
}
