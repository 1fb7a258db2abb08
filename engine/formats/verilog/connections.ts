import { listSome, refuse } from '../../circuit/problem.js';
import { constantOf } from './constants.js';
import { evaluate, shapeOf } from './expressions.js';
import type { Scope } from './scope.js';
import type { Module } from './module.js';
import {
  needsSynthesis,
  type Direction,
  type Expression,
  type Instance,
  type Literal,
  type ModulePort,
  type Range,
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
  const indexes = indexesOf(ports);
  for (const { name = '', value } of connections) {
    const index = indexes.get(name) ?? -1;
    if (index < 0 && !supplies.includes(name) && !SUPPLY_PIN.test(name)) {
      const names = ports.map((port) => port.name);
      refuse(at, `${type} has no port ${name}. It has ${listSome(names, 12) || 'none'}.`);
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

const knownIndexes = new WeakMap<object, Map<string, number>>();

/** Where each name first stands among `ports`. */
function indexesOf(ports: readonly { name: string }[]): Map<string, number> {
  let indexes = knownIndexes.get(ports);
  if (!indexes) {
    indexes = new Map(ports.map(({ name }, index) => [name, index] as const).reverse());
    knownIndexes.set(ports, indexes);
  }
  return indexes;
}

export interface PortShape {
  /** With its instance's path. */
  name: string;
  direction: Direction;
  width: number;
}

/**
 * The nets of `outer` that a port joins, the least significant first. An output's may be fewer than its width. The
 * instances of an array each take their own part of a connection that is wide enough for all.
 */
export function connect(outer: Scope, { element }: Instance, value: Expression, port: PortShape): number[] {
  const { builder, warnings } = outer;
  const { name, direction, width } = port;
  const direct = isNetReference(outer, value) ? outer.targets(value) : undefined;
  if (direct?.length === width) {
    return direct;
  }
  const given = shapeOf(outer, value).width;
  const isShared = element !== undefined && given === width * element.count;
  const [first, whole] = isShared ? [element.index * width, given] : [0, width];
  if (value.kind !== 'literal' && given !== whole) {
    warnings.add('width', builder.at, name);
  }
  const wiring = new Wiring(builder, name);
  if (direction === 'input' || (direction === 'inout' && value.kind === 'literal')) {
    const bits = evaluate(outer, value, whole);
    return (isShared ? bits.slice(first, first + width) : bits).map((bit) => wiring.netOf(bit));
  }
  const nets = outer.targets(value);
  if (nets.length === 0) {
    refuse(builder.at, `${name} is connected to no bits. Leave it open, or give it a net.`);
  }
  nets.splice(whole).forEach((net) => {
    if (direction === 'output') {
      wiring.drive(net, ZERO);
    }
  });
  return isShared ? nets.slice(first, first + width) : nets;
}

function isNetReference(scope: Scope, value: Expression): boolean {
  return (value.kind === 'name' || value.kind === 'select') && !scope.parameters.has(value.name);
}

const MOST_ELEMENTS = 4096;

/** The single instances that an array stands for. */
export function elementsOf(scope: Scope, instance: Instance, range: Range): Instance[] {
  const [left, right] = [scope.integer(range.left), scope.integer(range.right)];
  const count = Math.abs(left - right) + 1;
  if (count > MOST_ELEMENTS) {
    refuse(instance.at, `An array of ${count} instances is more than the limit of ${MOST_ELEMENTS}. Split it.`);
  }
  return Array.from({ length: count }, (_, index) => ({
    ...instance,
    name: `${instance.name}[${right + index * Math.sign(left - right)}]`,
    range: undefined,
    element: { index, count },
  }));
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
