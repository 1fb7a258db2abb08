import { settingsOf, type Control } from '../../circuit/cell.js';
import { Driver } from '../../circuit/circuit.js';
import { driveCover } from '../../circuit/cover.js';
import { refuse } from '../../circuit/problem.js';
import { addFlipFlop, addLatch } from './processes.js';
import type { Scope } from './scope.js';
import { recognizeStorage, type TableStorage } from './state-table.js';
import type { Table } from './syntax.js';
import { combine, not, ONE, Wiring, ZERO, type Value } from './values.js';

/** Adds the logic of a user-defined primitive. Rows about unknown values are left out, as a test has none. */
export function addTable(scope: Scope, { rows, at }: Table): void {
  const { builder, module } = scope;
  const [output, ...inputs] = module.ports.flatMap((port) => scope.targets(port.inner));
  if (rows.some((row) => row.split(':').length === 3)) {
    const storage = recognizeStorage(rows, inputs.length);
    if (!storage) {
      refuse(
        builder.at,
        `The table of ${module.name} is no plain flip-flop or latch. Use the Liberty file, or a model with an always block.`,
      );
    }
    return addStorage(scope, storage, output, inputs);
  }
  if (output === undefined || rows.some((row) => !/^[01x?b]+:[01x]$/.test(row) || row.length !== inputs.length + 2)) {
    refuse(
      at,
      `Each row of ${module.name}'s table needs one of 0, 1, x, b and ? for each input, then a colon and the output.`,
    );
  }
  const cubes = rows.filter((row) => /^[^x]*:1$/.test(row)).map((row) => row.slice(0, -2).replace(/[?b]/g, '-'));
  driveCover(builder, output, inputs, cubes);
}

function addStorage(scope: Scope, storage: TableStorage, state: number, inputs: number[]): void {
  const { isLatch, clock, resets } = storage;
  const wiring = new Wiring(scope.builder, scope.builder.names[state]);
  const isActive = ({ pin, active }: Control): Value => (active ? inputs[pin] : not(inputs[pin]));
  const choices = resets.map((reset) => ({ when: isActive(reset), value: reset.value ? ONE : ZERO }));
  const value = nextValue(storage, state, inputs);
  if (isLatch) {
    addLatch(scope, wiring, state, [...choices, { when: isActive(clock), value }]);
  } else {
    const edges = [clock, ...resets].map(({ pin, active }) => ({ net: inputs[pin], active }));
    addFlipFlop(scope, wiring, state, edges, [...choices, { when: ONE, value }]);
  }
}

/** A sum of prime implicants, so that an unknown value on an input that does not matter stays out of the result. */
function nextValue({ data, next }: TableStorage, state: number, inputs: number[]): Value {
  const nets = [...inputs, state];
  const pins = [...data, inputs.length];
  const isOne = (setting: number): boolean => next(setting & ~(1 << inputs.length), setting >> inputs.length) === 1;
  const products = new Map<string, Value>();
  for (const setting of settingsOf(pins).filter(isOne)) {
    const dropped: number[] = [];
    for (const pin of pins) {
      if (settingsOf([...dropped, pin]).every((flips) => isOne(setting ^ flips))) {
        dropped.push(pin);
      }
    }
    const kept = pins
      .filter((pin) => !dropped.includes(pin))
      .map((pin) => ({ net: nets[pin], level: (setting >> pin) & 1 }));
    products.set(
      JSON.stringify(kept),
      combine(
        Driver.And,
        kept.map(({ net, level }) => (level ? net : not(net))),
      ),
    );
  }
  return combine(Driver.Or, [...products.values()]);
}
