import type { Trace } from '../formats/vcd.js';
import { refuse } from '../circuit/problem.js';
import { indexOfLargest } from '../math/lists.js';
import type { Pace } from '../sim/pace.js';
import { UNHURRIED } from '../sim/pace.js';
import type { Learned, LearnOptions } from './learn.js';
import { checkWidths, stateBudget } from './learn.js';
import type { Mealy } from './mealy.js';
import { UNSEEN } from './mealy.js';
import { outgrown } from './state-miner.js';

/** By input. */
type Node = Map<number, Edge>;

interface Edge {
  output: number;
  to: Node;
}

/**
 * Learns from recorded runs, each from a reset, by red-blue merging: a node of their prefix tree joins the settled state
 * with which it agrees on the most outputs and conflicts on none, or else becomes a state itself.
 */
export async function learnFromTraces(
  traces: Trace[],
  widths: Pick<Mealy, 'inputs' | 'outputs'>,
  options: Pick<LearnOptions, 'mostStates' | 'pace'> = {},
): Promise<Learned> {
  checkWidths(widths);
  const mostStates = stateBudget(widths.inputs, options);
  const states = await mergeStates(prefixTree(traces), mostStates, options.pace ?? UNHURRIED);
  const numbers = new Map(states.map((node, number) => [node, number]));
  const size = states.length << widths.inputs;
  const machine: Mealy = {
    ...widths,
    next: new Array<number>(size).fill(UNSEEN),
    output: new Array<number>(size).fill(0),
  };
  states.forEach((node, state) => {
    for (const [input, { output, to }] of node) {
      machine.next[(state << widths.inputs) | input] = numbers.get(to) ?? UNSEEN;
      machine.output[(state << widths.inputs) | input] = output;
    }
  });
  const cycles = traces.reduce((sum, trace) => sum + trace.length, 0);
  const seen = machine.next.filter((next) => next !== UNSEEN).length / size;
  return { machine, verdict: { kind: 'traces', cycles, seen }, queries: 0, counterexamples: 0 };
}

function prefixTree(traces: Trace[]): Node {
  const root: Node = new Map();
  for (const trace of traces) {
    let node = root;
    for (const [clock, { input, output, at }] of trace.entries()) {
      const edge: Edge = node.get(input) ?? { output, to: new Map() };
      if (edge.output !== output) {
        const cause = `The block answers differently to the same ${clock + 1} inputs after a reset than it did earlier.`;
        refuse(at, `${cause} Name all of its inputs, and let its reset set all of its state.`);
      }
      node.set(input, edge);
      node = edge.to;
    }
  }
  return root;
}

async function mergeStates(root: Node, mostStates: number, pace: Pace): Promise<Node[]> {
  const red = new Set([root]);
  for (let blue = heaviestBlue(red); blue; blue = heaviestBlue(red)) {
    let best: { into: Node; evidence: number } | undefined;
    for (const into of red) {
      const { evidence, undo } = merge(blue, into);
      undo();
      best = evidence > (best?.evidence ?? -1) ? { into, evidence } : best;
      await pace.breathe();
    }
    if (best) {
      merge(blue, best.into);
    } else if (red.add(blue.to).size > mostStates) {
      throw outgrown(mostStates);
    }
    pace.report(`Merging states (${red.size} so far)`, red.size / mostStates);
  }
  return [...red];
}

/** The edge from a settled state to the unsettled node with the most known behind it, which is the safest to judge. */
function heaviestBlue(red: Set<Node>): Edge | undefined {
  const blues = [...red].flatMap((node) => [...node.values()].filter(({ to }) => !red.has(to)));
  return blues[indexOfLargest(blues.map(({ to }) => weightOf(to)))];
}

const HEAVY_ENOUGH = 1000;

function weightOf(tree: Node): number {
  const nodes = [tree];
  for (let index = 0; index < nodes.length && nodes.length < HEAVY_ENOUGH; index++) {
    nodes[index].forEach(({ to }) => nodes.push(to));
  }
  return nodes.length;
}

/** Leads `edge` to `into`, and folds the tree behind it in there. The evidence is the outputs that agree, or -1. */
function merge(edge: Edge, into: Node): { evidence: number; undo(): void } {
  const tree = edge.to;
  const added: [Node, number][] = [];
  function undo(): void {
    added.forEach(([node, input]) => node.delete(input));
    edge.to = tree;
  }
  edge.to = into;
  let evidence = 0;
  const pairs: [Node, Node][] = [[into, tree]];
  for (const [kept, folded] of pairs) {
    for (const [input, branch] of folded) {
      const known = kept.get(input);
      if (!known) {
        kept.set(input, branch);
        added.push([kept, input]);
      } else if (known.output === branch.output) {
        evidence++;
        pairs.push([known.to, branch.to]);
      } else {
        return { evidence: -1, undo };
      }
    }
  }
  return { evidence, undo };
}
