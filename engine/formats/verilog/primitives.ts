import { Driver } from '../../circuit/circuit.js';
import { refuse } from '../../circuit/problem.js';
import { connect } from './connections.js';
import type { Scope } from './scope.js';
import type { Expression, Instance } from './syntax.js';
import { HIGH_IMPEDANCE, mux, not, Wiring } from './values.js';

const GATES = new Map([
  ['and', Driver.And],
  ['nand', Driver.Nand],
  ['or', Driver.Or],
  ['nor', Driver.Nor],
  ['xor', Driver.Xor],
  ['xnor', Driver.Xnor],
  ['buf', Driver.Buf],
  ['not', Driver.Not],
]);

const TRI_STATES = ['bufif0', 'bufif1', 'notif0', 'notif1'];
const SWITCHES = 'nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran rtranif0 rtranif1 pullup pulldown';

export const PRIMITIVES = new Set([...GATES.keys(), ...TRI_STATES, ...SWITCHES.split(' ')]);

export function addPrimitive(scope: Scope, instance: Instance): void {
  const { type, at } = instance;
  const driver = GATES.get(type);
  if (driver === undefined && !TRI_STATES.includes(type)) {
    refuse(
      at,
      `${type} is a switch-level primitive, which a test cannot model. Describe ${scope.module.name} with gates, or stand in for it with a model.`,
    );
  }
  const terminals = terminalsOf(instance, driver === undefined ? 3 : undefined);
  const outputCount = driver === Driver.Buf || driver === Driver.Not ? terminals.length - 1 : 1;
  const nets = terminals.map((terminal, position) => {
    const direction = position < outputCount ? 'output' : 'input';
    return (
      scope.scalarNet(terminal) ??
      connect(scope, instance, terminal, { name: scope.path + (instance.name || type), direction, width: 1 })[0]
    );
  });
  const inputs = nets.slice(outputCount);
  for (let position = 0; position < outputCount; position++) {
    const output = nets[position];
    if (driver === undefined) {
      const wiring = new Wiring(scope.builder, scope.builder.names[output]);
      const [data, control] = inputs;
      const enable = type.endsWith('1') ? control : not(control);
      wiring.drive(output, mux(enable, HIGH_IMPEDANCE, type.startsWith('not') ? not(data) : data));
    } else {
      scope.builder.drive(output, driver, inputs);
    }
  }
}

function terminalsOf({ type, connections, at }: Instance, count: number | undefined): Expression[] {
  const terminals = connections.map(({ name, value }) => (name === undefined ? value : undefined));
  const isComplete = terminals.every((terminal) => terminal !== undefined);
  if (!isComplete || terminals.length < 2 || terminals.length !== (count ?? terminals.length)) {
    refuse(
      at,
      `${type} takes its output and then its ${count ? 'data and enable' : 'inputs'}, by position and none left open.`,
    );
  }
  return terminals;
}
