import { ItemList } from './item-list.js';
import type { Module } from './module.js';
import type { Expression, Instance, Process } from './syntax.js';
import { named } from './syntax.js';

/**
 * The same module with an `always` block, if it is a dynamic flip-flop made of two pass transistors and inverters, as in
 * many copies of the ISCAS'89 circuits. Any other module comes back as it is.
 */
export function withoutSwitches(module: Module): Module {
  if (!module.uses.has('nmos') && !module.uses.has('pmos')) {
    return module;
  }
  const gates = module.items.toArray().filter((item): item is Instance => item.kind === 'primitive');
  const outputs = module.nets.directed().filter((name) => module.nets.get(name)?.direction === 'output');
  const drivers = new Map(gates.map((gate) => [terminal(gate, 0), gate]));
  if (outputs.length !== 1 || drivers.size !== module.items.length) {
    return module;
  }
  const [q] = outputs;
  const data = traceBack(drivers, q);
  const [slave, master] = data.switches.map((gate) => {
    const clock = traceBack(drivers, terminal(gate, 2));
    return { ...clock, active: clock.inverted === (gate.type === 'pmos') };
  });
  const isFlipFlop =
    data.switches.length === 2 &&
    slave.source === master.source &&
    slave.active !== master.active &&
    slave.switches.length + master.switches.length === 0 &&
    [data, slave].every(({ source }) => module.nets.get(source)?.direction === 'input');
  if (!isFlipFlop) {
    return module;
  }

  const value: Expression = data.inverted
    ? { kind: 'unary', operator: '~', operand: named(data.source) }
    : named(data.source);
  const edges = [{ signal: named(slave.source), rising: slave.active }];
  const process: Process = { kind: 'process', edges, target: named(q), branches: [{ value }], at: module.at };
  return { ...module, items: new ItemList(module.nets, [process]) };
}

interface Path {
  source: string;
  inverted: boolean;
  /** The pass transistors on the way, the last first. */
  switches: Instance[];
}

function traceBack(drivers: Map<string, Instance>, start: string): Path {
  const path: Path = { source: start, inverted: false, switches: [] };
  for (let steps = 0; steps < drivers.size; steps++) {
    const gate = drivers.get(path.source);
    const isSwitch = gate?.type === 'nmos' || gate?.type === 'pmos';
    if (!gate || !(isSwitch || (/^(not|buf)$/.test(gate.type) && gate.connections.length === 2))) {
      break;
    }
    if (isSwitch) {
      path.switches.push(gate);
    }
    path.inverted = path.inverted !== (gate.type === 'not');
    path.source = terminal(gate, 1);
  }
  return path;
}

function terminal({ connections }: Instance, position: number): string {
  const value = connections[position]?.value;
  return value?.kind === 'name' ? value.name : '';
}
