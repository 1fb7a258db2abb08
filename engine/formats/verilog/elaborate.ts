import { CircuitBuilder, MOST_NETS } from '../../circuit/builder.js';
import { driveCover } from '../../circuit/cover.js';
import { InputError, refuse, type Place, type Problem } from '../../circuit/problem.js';
import { addCellInstance, blackBoxOf } from './cells.js';
import { connect, directionOf, elementsOf, matchPorts, overridesOf, SUPPLY_PIN } from './connections.js';
import type { Definition } from './definitions.js';
import { evaluate, shapeOf } from './expressions.js';
import { addPrimitive } from './primitives.js';
import { addProcess } from './processes.js';
import { Scope } from './scope.js';
import { addStandIn } from './stand-in.js';
import type { Module } from './module.js';
import { NeedsSynthesis, type Instance, type Item, type ModulePort } from './syntax.js';
import { addTable } from './tables.js';
import { TopPorts } from './top-ports.js';
import { Wiring } from './values.js';
import { Warnings } from './warnings.js';

export interface Definitions {
  /** Nothing where the instance's type is unknown. */
  find(instance: Instance): Definition | undefined;
}

/** Flattens `top` into gates, cells and registers. */
export function elaborate(top: Module, definitions: Definitions, problems: Problem[]): CircuitBuilder {
  return new Elaborator(top, definitions, problems).run();
}

class Elaborator {
  private readonly builder: CircuitBuilder;
  private readonly warnings = new Warnings();
  /** The first instance of each unknown type. */
  private readonly unknown = new Map<string, Instance>();
  private itemCount = 0;

  constructor(
    private readonly top: Module,
    private readonly definitions: Definitions,
    problems: Problem[],
  ) {
    this.builder = new CircuitBuilder(top.name, top.at, problems);
  }

  run(): CircuitBuilder {
    const { builder, top } = this;
    const scope = new Scope(builder, this.warnings, checkStructural(top), '');
    const ports = new TopPorts(scope);
    this.addItems(scope);
    if (this.unknown.size > 0) {
      throw unknownCells([...this.unknown.values()]);
    }
    ports.finish();
    builder.problems.push(...this.warnings.list());
    builder.at = top.at;
    return builder;
  }

  /** A module that is one flip-flop or gate is reported at `place`, its instance, which says more. */
  private addItems(scope: Scope, place?: Place): void {
    const { items } = scope.module;
    for (let index = 0; index < items.length; index++) {
      const item = items.at(index);
      this.builder.at = place ?? item.at;
      this.addItem(scope, item);
    }
  }

  private addItem(scope: Scope, item: Item): void {
    if (++this.itemCount > MOST_NETS) {
      refuse(item.at, `${this.top.name} flattens to more than ${MOST_NETS} gates. Test its blocks one at a time.`);
    }
    if ('range' in item && item.range) {
      return elementsOf(scope, item, item.range).forEach((element) => this.addItem(scope, element));
    }
    switch (item.kind) {
      case 'assignment': {
        const targets = scope.targets(item.target);
        const values = evaluate(scope, item.value, targets.length);
        targets.forEach((net, bit) => new Wiring(this.builder, this.builder.names[net]).drive(net, values[bit]));
        return;
      }
      case 'primitive':
        return addPrimitive(scope, item);
      case 'process':
        return addProcess(scope, item);
      case 'table':
        return addTable(scope, item);
      case 'cover': {
        const [output, ...inputs] = [item.output, ...item.inputs].map((name) => scope.net(scope.wire(name), 0));
        return driveCover(this.builder, output, inputs, item.cubes, item.inverted);
      }
      case 'initial':
        return this.warnings.add('initial', this.builder.at, scope.path + item.name);
      case 'instance':
        return this.addInstance(scope, item);
    }
  }

  private addInstance(scope: Scope, instance: Instance): void {
    const name = scope.path + (instance.name || `${instance.type}$${this.builder.names.length}`);
    const definition = this.definitions.find(instance);
    if (definition?.kind === 'module') {
      this.addModule(scope, instance, name, checkStructural(definition.module));
    } else if (definition?.kind === 'standIn') {
      checkStructural(definition.module);
      addStandIn(scope, instance, name, definition, (inner) => this.addItems(inner, this.builder.at));
    } else if (definition) {
      const cell =
        definition.kind === 'cell' ? definition.cell : blackBoxOf(scope, instance, definition.module, definition.model);
      addCellInstance(scope, instance, name, cell);
    } else if (instance.connections.every(({ name, value }) => !value || SUPPLY_PIN.test(name ?? ''))) {
      this.warnings.add('physical', instance.at, instance.type);
    } else if (!this.unknown.has(instance.type)) {
      this.unknown.set(instance.type, { ...instance, name, at: this.builder.at });
    }
  }

  private addModule(outer: Scope, instance: Instance, name: string, module: Module): void {
    const inner = new Scope(this.builder, this.warnings, module, `${name}/`, overridesOf(outer, instance, module));
    matchPorts(instance, module.ports).forEach((value, index) => {
      const port = module.ports[index];
      if (value) {
        const { width } = shapeOf(inner, port.inner);
        const shape = { name: `${name}/${port.name}`, direction: directionOf(module, port), width };
        bind(inner, port, connect(outer, instance, value, shape));
      }
    });
    const isOneGate = module.items.length === 1 && module.items.at(0).kind !== 'instance';
    this.addItems(inner, isOneGate ? this.builder.at : undefined);
  }
}

function checkStructural(module: Module): Module {
  if (module.behavioural) {
    throw new NeedsSynthesis(module.behavioural);
  }
  return module;
}

/** A port's net is the very net outside where that is possible, so that a bus can have drivers in several modules. */
function bind(inner: Scope, port: ModulePort, nets: number[]): void {
  const wire = port.inner.kind === 'name' ? inner.wire(port.inner.name) : undefined;
  if (wire?.nets.length === 0) {
    wire.nets = nets;
    return;
  }
  const targets = inner.targets(port.inner);
  const isInput = directionOf(inner.module, port) === 'input';
  nets.forEach((net, bit) => {
    if (isInput) {
      inner.builder.alias(targets[bit], net);
    } else {
      inner.builder.alias(net, targets[bit]);
    }
  });
}

function unknownCells(instances: Instance[]): InputError {
  return new InputError(
    instances.slice(0, 20).map(({ type, name, at }) => ({
      severity: 'error',
      message:
        `Unknown cell ${type} (instance ${name}). Name the Liberty file that has it, or a Verilog file with a model ` +
        'of it: library "FILE" in the cut, or --library FILE.',
      at,
    })),
  );
}
