import { listSome, refuse } from '../../circuit/problem.js';
import { constantOf } from './constants.js';
import { evaluate, shapeOf } from './expressions.js';
import type { Scope } from './scope.js';
import {
  needsSynthesis,
  type Direction,
  type Expression,
  type Instance,
  type Literal,
  type Module,
  type ModulePort,
} from './syntax.js';
import { Wiring, ZERO } from './values.js';

/** Supply pins, which a netlist from layout connects and a logic model leaves out. */
export const SUPPLY_PIN = /^(V(DD|SS|CC|PWR|GND|PB|NB|NW|PW|BN|BP)\w{0,3}|GND)$/i;

/** What an instance connects to each of `ports`. */
export function matchPorts(
  instance: Instance,
  ports: readonly { name: string }[],
  supplies: readonly string[] = [],
): (Expression | undefined)[] {
  const { type, connections, at } = instance;
  if (connections[0]?.name === undefined) {
    if (connections.length > ports.length) {
      refuse(
        at,
        `${type} has ${ports.length} ports, but ${connections.length} connections are given. Connect them by name.`,
      );
    }
    return connections.map(({ value }) => value);
  }
  const matched = new Array<Expression | undefined>(ports.length);
  for (const { name = '', value } of connections) {
    const index = ports.findIndex((port) => port.name === name);
    if (index < 0 && !supplies.includes(name) && !SUPPLY_PIN.test(name)) {
      refuse(
        at,
        `${type} has no port ${name}. It has ${
          listSome(
            ports.map((port) => port.name),
            12,
          ) || 'none'
        }.`,
      );
    }
    if (index in matched) {
      refuse(at, `Port ${name} of ${instance.name} is connected twice. Remove one of the two.`);
    }
    if (index >= 0) {
      matched[index] = value;
    }
  }
  return matched;
}

/** The nets of `outer` that a port of `width` bits joins, the least significant first. An output's may be fewer. */
export function connect(outer: Scope, value: Expression, port: string, direction: Direction, width: number): number[] {
  const { builder, warnings } = outer;
  const isNumber = value.kind === 'literal';
  if (!isNumber && shapeOf(outer, value).width !== width) {
    warnings.add('width', builder.at, port);
  }
  const wiring = new Wiring(builder, port);
  if (direction === 'input' || (direction === 'inout' && isNumber)) {
    return evaluate(outer, value, width).map((bit) => wiring.netOf(bit));
  }
  const nets = outer.targets(value);
  nets.splice(width).forEach((net) => direction === 'output' && wiring.drive(net, ZERO));
  return nets;
}

export function directionOf(module: Module, port: ModulePort): Direction {
  let { inner } = port;
  while (inner.kind === 'concatenation') {
    [inner] = inner.parts;
  }
  const direction = 'name' in inner ? module.nets.get(inner.name)?.direction : undefined;
  if (!direction) {
    refuse(module.at, `Port ${port.name} of ${module.name} has no direction. Declare it as an input or an output.`);
  }
  return direction;
}

/** The parameter values that an instance gives its module. */
export function overridesOf(outer: Scope, instance: Instance, module: Module): Map<string, Literal> {
  const open = module.parameters.filter(({ local }) => !local).map(({ name }) => name);
  const overrides = new Map<string, Literal>();
  instance.parameters.forEach(({ name, value }, position) => {
    const parameter = name ?? open[position];
    // A number after # on a module without parameters is a delay.
    if (!open.includes(parameter) && (name || open.length > 0)) {
      refuse(
        instance.at,
        `${module.name} has no parameter ${name ?? position + 1}. It has ${listSome(open) || 'none'}.`,
      );
    }
    if (value && parameter) {
      overrides.set(
        parameter,
        constantOf(value, outer.parameters, instance.at) ?? needsSynthesis(instance.at, `Parameter ${parameter}`),
      );
    }
  });
  return overrides;
}
