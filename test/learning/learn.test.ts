import assert from 'node:assert/strict';
import { buildDiagrams, FIRST_NODE } from '../../engine/learning/diagrams.js';
import { encodeMachine, plainEncoding } from '../../engine/learning/encode.js';
import { learnMachine } from '../../engine/learning/learn.js';
import { outputsOn, statesOf, type Mealy } from '../../engine/learning/mealy.js';
import { oracleOf } from '../../engine/learning/oracle.js';
import { learnFromTraces } from '../../engine/learning/traces.js';
import { range } from '../../engine/math/bits.js';
import { seededPicker } from '../support/random-circuit.js';

/** A block whose state is a number that starts at 0. `step` gives the output and the next state. */
function block(inputs: number, outputs: number, step: (state: number, input: number) => [number, number]) {
  let state = 0;
  function advance(input: number) {
    const [output, next] = step(state, input);
    state = next;
    return output;
  }
  return oracleOf({ inputs, outputs, reset: () => (state = 0), step: advance });
}

const tableBlock = ({ inputs, outputs, next, output }: Mealy) =>
  block(inputs, outputs, (state, input) => [output[(state << inputs) | input], next[(state << inputs) | input]]);

function randomMachine(seed: number): Mealy {
  const below = seededPicker(seed);
  const [inputs, states] = [below(3), 1 + below(25)];
  const entries = range(states << inputs);
  return {
    inputs,
    outputs: 2,
    next: entries.map(() => below(states)),
    output: entries.map(() => (below(4) ? 0 : below(4))),
  };
}

/** By refining a partition of the reachable states until it stands. */
function minimalStates({ inputs, next, output }: Mealy) {
  const entries = (state: number) => range(2 ** inputs).map((input) => (state << inputs) | input);
  const reached = new Set([0]);
  reached.forEach((state) => entries(state).forEach((entry) => reached.add(next[entry])));
  let classes = new Map([...reached].map((state) => [state, 0]));
  reached.forEach(() => {
    const keys = [...reached].map((state) =>
      entries(state)
        .map((entry) => [output[entry], classes.get(next[entry])])
        .join(),
    );
    classes = new Map([...reached].map((state, index) => [state, keys.indexOf(keys[index])]));
  });
  return new Set(classes.values()).size;
}

const EXAMPLE = block(1, 1, (state, x) => {
  const [l0, l1] = [state >> 1, state & 1];
  return [x ^ l0 ^ l1, 2 * (l0 ^ x) + (l0 ^ l1)];
});

describe('learning a state machine', () => {
  it("mines the paper's four-state example, whose 24 codings cost 6, 8 or 9 nodes", async () => {
    const { machine } = await learnMachine(EXAMPLE, { cycles: 1000 });
    assert.deepEqual(
      [machine.next, machine.output],
      [
        [0, 1, 2, 3, 1, 0, 3, 2],
        [0, 1, 1, 0, 0, 1, 1, 0],
      ],
    );
    const codings = range(256)
      .map((digits) => range(4).map((state) => (digits >> (2 * state)) & 3))
      .filter((codes) => new Set(codes).size === 4);
    const costs = codings.map((codes) => buildDiagrams(machine, { ...plainEncoding(machine), codes }).nodes.length);
    assert.deepEqual(
      [6, 8, 9].map((cost) => costs.filter((each) => each === cost).length),
      [12, 4, 8],
    );
  });

  it('finds the minimal machine, and its diagrams compute it', async () => {
    for (const seed of range(25)) {
      const original = randomMachine(seed);
      const { machine, verdict } = await learnMachine(tableBlock(original), { cycles: 20_000 });
      assert.equal(statesOf(machine), minimalStates(original));
      assert.deepEqual(verdict, { kind: 'tested', cycles: 20_000 });
      const { nodes, codes, next, outputs } = await encodeMachine(machine, {
        annealing: seed % 8 ? 'none' : 'continuous',
      });
      const value = (node: number, bits: number): number =>
        node < FIRST_NODE
          ? node
          : value(nodes[node - FIRST_NODE][(bits >> nodes[node - FIRST_NODE].variable) & 1 ? 'ifOne' : 'ifZero'], bits);
      const pack = (roots: number[], bits: number) =>
        roots.reduce((word, root, bit) => word | (value(root, bits) << bit), 0);
      const logic = block(machine.inputs, 2, (state, input) => {
        const bits = ((state ^ codes[0]) << machine.inputs) | input;
        return [pack(outputs, bits), pack(next, bits) ^ codes[0]];
      });
      const below = seededPicker(seed);
      const word = range(500).map(() => below(2 ** machine.inputs));
      assert.deepEqual(logic.respond(word), outputsOn(original, word));
    }
  });

  it('opens a lock of 16 ones with no help, through counterexamples', async () => {
    const lock = block(1, 1, (run, key) => (run === 16 ? [1, run] : [0, key * (run + 1)]));
    const { machine, counterexamples } = await learnMachine(lock, { cycles: 20_000 });
    assert.equal(statesOf(machine), 17);
    assert.ok(counterexamples > 0);
  });

  it('anneals codes to fewer nodes, and lets the state of a register copy its outputs', async () => {
    const counter = block(1, 1, (count, up) => [Number(count === 15), (count + (up ? 1 : 15)) % 16]);
    const machine = (await learnMachine(counter, { cycles: 5000 })).machine;
    const [plain, annealed] = [await encodeMachine(machine, { annealing: 'none' }), await encodeMachine(machine)];
    assert.ok(annealed.nodes.length < plain.nodes.length);
    const register = await learnMachine(
      block(4, 4, (state, input) => [state ^ 5, input ^ 5]),
      { cycles: 1000 },
    );
    assert.equal((await encodeMachine(register.machine)).nodes.length, 8);
  });

  it('gives no model of a block that is noisy, too large or too wide', async () => {
    const noise = seededPicker(1);
    await assert.rejects(learnMachine(block(1, 1, () => [noise(2), 0])), /answers differently/);
    await assert.rejects(learnMachine(block(1, 1, () => [Number(noise(20_000) === 0), 0])), /answers differently/);
    await assert.rejects(
      learnMachine(
        block(1, 8, (count) => [count, (count + 1) % 256]),
        { mostStates: 255 },
      ),
      /more than 255 states/,
    );
    await assert.rejects(learnMachine(block(13, 1, () => [0, 0])), /13 input bits/);
  });

  it('agrees with every trace, and says how much of the model they take', async () => {
    const at = { file: 't.vcd', line: 1, column: 1 };
    for (const seed of range(25)) {
      const original = randomMachine(seed);
      const below = seededPicker(seed);
      const words = range(1 + 8 * (seed % 3)).map(() => range(60).map(() => below(2 ** original.inputs)));
      const traces = words.map((word) =>
        outputsOn(original, word).map((output, clock) => ({ input: word[clock], output, at })),
      );
      const { machine, verdict } = await learnFromTraces(traces, { inputs: original.inputs, outputs: 2 });
      words.forEach((word) => assert.deepEqual(outputsOn(machine, word), outputsOn(original, word)));
      assert.ok(verdict.kind === 'traces' && verdict.cycles === 60 * words.length);
    }
    const [one, other] = [0, 1].map((output) => [{ input: 0, output, at: { ...at, line: 5 + output } }]);
    await assert.rejects(learnFromTraces([one, other], { inputs: 1, outputs: 1 }), /t\.vcd:6:1: .*answers differently/);
  });
});
