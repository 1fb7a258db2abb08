import { refuse, type Place } from '../../circuit/problem.js';
import type { Port } from '../../circuit/circuit.js';
import { directionOf } from './connections.js';
import type { Scope } from './scope.js';
import type { Direction, ModulePort } from './syntax.js';

interface TopPort extends Omit<Port, 'direction'> {
  direction: Direction;
  at: Place;
}

/** The top module's ports. Inputs are driven at once; what an inout is shows only when the module has been read. */
export class TopPorts {
  private readonly ports: TopPort[];

  constructor(private readonly scope: Scope) {
    this.ports = scope.module.ports.map((port) => this.declare(port));
    const listed = new Set(this.ports.flatMap(({ nets }) => nets));
    for (const name of scope.module.nets.directed()) {
      const { direction, at = scope.module.at } = scope.module.nets.get(name) ?? {};
      if (!listed.has(scope.net(scope.wire(name), 0))) {
        refuse(
          at,
          `${name} is declared as an ${direction}, but the header of ${scope.module.name} does not list it. Add it there.`,
        );
      }
    }
  }

  finish(): void {
    const { builder } = this.scope;
    for (const port of this.ports.filter(({ direction }) => direction !== 'input')) {
      builder.at = port.at;
      if (port.direction === 'inout' && this.isInput(port)) {
        builder.addInput(port.name, port.nets, port.range);
      } else {
        builder.addOutput(port.name, port.nets, port.range);
      }
    }
    const positions = new Map(this.ports.map(({ name }, position) => [name, position]));
    if (positions.size < this.ports.length) {
      const repeated = this.ports.find(({ name }, position) => positions.get(name) !== position);
      refuse(this.scope.module.at, `Port ${repeated?.name} is listed twice. Remove one of the two.`);
    }
    builder.ports.sort((a, b) => (positions.get(a.name) ?? 0) - (positions.get(b.name) ?? 0));
  }

  private declare(port: ModulePort): TopPort {
    const { builder, module } = this.scope;
    const direction = directionOf(module, port);
    const at = module.nets.get(port.name)?.at ?? module.at;
    builder.at = at;
    const nets = this.scope.targets(port.inner).reverse();
    const wire = port.inner.kind === 'name' ? this.scope.wire(port.inner.name) : undefined;
    const range = wire?.range ?? (nets.length > 1 ? { left: nets.length - 1, right: 0 } : undefined);
    if (direction === 'input') {
      builder.addInput(port.name, nets, range);
    }
    return { name: port.name, direction, nets, range, at };
  }

  private isInput({ name, nets, at }: TopPort): boolean {
    const { builder, warnings } = this.scope;
    const driven = nets.filter((net) => builder.drivers[net] !== undefined).length;
    if (nets.some((net) => builder.buses.has(net)) || (driven > 0 && driven < nets.length)) {
      refuse(
        at,
        `Port ${name} is bidirectional, so a self-test cannot know who drives it. Make the core inside the pads the top module.`,
      );
    }
    warnings.add('inout', at, name);
    return driven === 0;
  }
}
