import { Driver, Role } from '../../circuit/circuit.js';
import type { CircuitBuilder } from '../../circuit/builder.js';
import type { Cell } from '../../circuit/cell.js';
import { addCellInstance, blackBoxOf } from './cells.js';
import { Scope } from './scope.js';
import type { Module } from './module.js';
import type { Instance } from './syntax.js';

/** The heading of a learned model ends in how far it can be trusted. */
export function verdictOfModel(text: string): string | undefined {
  return /^\/\/ .*: a learned model of \d+ states, (.*)\.\s*$/m.exec(text)?.[1];
}

/**
 * Adds a black box that the test runs through. The generated CUT instantiates the box itself, and only simulation sees the
 * model's logic, which has neither faults nor power. `addItems` flattens a module.
 */
export function addStandIn(
  outer: Scope,
  instance: Instance,
  name: string,
  { module, model }: { module: Module; model: string },
  addItems: (scope: Scope) => void,
): void {
  const { builder } = outer;
  const { at } = builder;
  const box = blackBoxOf(outer, instance, module, model);
  const type = { ...box.type, blackBox: box.type.blackBox && { ...box.type.blackBox, known: 'model' as const } };
  addCellInstance(outer, instance, name, { ...box, type });
  const cell = builder.blackBoxes.pop()?.cell;
  const firstNet = builder.names.length;
  const inner = new Scope(builder, outer.warnings, module, `${name}/`);
  let pin = 0;
  for (const port of type.blackBox?.ports ?? []) {
    const nets = Array.from({ length: port.width }, () => cell && join(builder, cell, pin++));
    inner.wire(port.name).nets = nets.reverse();
  }
  addItems(inner);
  builder.internal.fill(true, firstNet);
  builder.roles.fill(Role.Model, firstNet);
  const message =
    `${name} (${module.name}) is simulated by a learned model: ${verdictOfModel(model)}. Faults inside it are not ` +
    'counted, and the signature is right as far as the model is.';
  builder.problems.push({ severity: 'info', message, at });
}

/** Returns the net inside. A buffer stands at each pin, so that the nets outside stay what they are. */
function join(builder: CircuitBuilder, cell: Cell, index: number): number {
  const pin = cell.pins[index];
  const { name, direction } = cell.type.pins[index];
  const inside = builder.freshNet(`${cell.name}/${name}$model`, true);
  if (pin.net !== undefined && direction === 'input') {
    pin.reader = builder.drive(inside, Driver.Buf, [pin.net]);
  } else if (pin.net !== undefined) {
    builder.roles[builder.drive(pin.net, Driver.Buf, [inside])] = Role.Model;
  }
  return inside;
}
