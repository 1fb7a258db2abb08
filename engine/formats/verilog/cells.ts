import { addCell } from '../../circuit/add-cell.js';
import { blackBoxType, type BlackBox } from '../../circuit/cell.js';
import { refuse } from '../../circuit/problem.js';
import { connect, directionOf, matchPorts, overridesOf, SUPPLY_PIN } from './connections.js';
import type { LibraryCell } from './definitions.js';
import { shapeOf } from './expressions.js';
import { literalText } from './literals.js';
import { Scope } from './scope.js';
import type { Module } from './module.js';
import { NeedsSynthesis, type Instance } from './syntax.js';

/** Adds an instance that stays whole: a library cell or a black box. */
export function addCellInstance(scope: Scope, instance: Instance, name: string, cell: LibraryCell): void {
  const { type, supplies, ordered } = cell;
  if (type.pins.every(({ direction }) => direction === 'input')) {
    scope.warnings.add('physical', instance.at, type.name);
    return;
  }
  if (!ordered && instance.connections.length > 0 && instance.connections[0].name === undefined) {
    refuse(instance.at, `A Liberty file does not fix the order of ${type.name}'s pins. Connect them by name.`);
  }
  const ports: readonly { name: string; direction: 'input' | 'output'; width?: number }[] =
    type.blackBox?.ports ?? type.pins;
  const values = matchPorts(instance, ports, supplies);
  const nets: (number | undefined)[] = [];
  ports.forEach(({ name: port, direction, width = 1 }, index) => {
    const value = values[index];
    const scalar = value && width === 1 ? scope.scalarNet(value) : undefined;
    if (scalar !== undefined) {
      nets.push(scalar);
      return;
    }
    const joined = value ? connect(scope, instance, value, { name: `${name}/${port}`, direction, width }) : [];
    for (let bit = width - 1; bit >= 0; bit--) {
      nets.push(joined[bit] ?? (value && scope.builder.freshNet(`${name}/${port}[${bit}]$open`)));
    }
  });
  addCell(scope.builder, name, type, nets);
}

/** The cell that a module is from outside, with the instance's parameters. */
export function blackBoxOf(outer: Scope, instance: Instance, module: Module, model?: string): LibraryCell {
  try {
    const overrides = overridesOf(outer, instance, module);
    const inner = new Scope(outer.builder, outer.warnings, module, '', overrides);
    const ports = module.ports.map((port): BlackBox['ports'][number] => {
      const direction = directionOf(module, port);
      if (direction === 'inout' && !SUPPLY_PIN.test(port.name)) {
        refuse(
          instance.at,
          `Port ${port.name} of black box ${module.name} is an inout, which cannot be bounded. Wrap the module so that it has only inputs and outputs.`,
        );
      }
      return {
        name: port.name,
        direction: direction === 'output' ? 'output' : 'input',
        width: shapeOf(inner, port.inner).width,
      };
    });
    const parameters = [...overrides].map(([name, value]) => ({ name, value: literalText(value) }));
    return { type: blackBoxType(module.name, { ports, parameters, model }), supplies: [], ordered: true };
  } catch (error) {
    if (error instanceof NeedsSynthesis) {
      refuse(
        error.problem.at,
        `Cannot work out the ports of black box ${module.name}. Give them and its parameters plain values.`,
      );
    }
    throw error;
  }
}
