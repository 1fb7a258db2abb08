import { driveCover } from '../../circuit/cover.js';
import { refuse } from '../../circuit/problem.js';
import type { Scope } from './scope.js';
import type { Table } from './syntax.js';

/** Adds the logic of a user-defined primitive. Rows about unknown values are left out, as a test has none. */
export function addTable(scope: Scope, { rows, at }: Table): void {
  const { builder, module } = scope;
  const [output, ...inputs] = module.ports.flatMap((port) => scope.targets(port.inner));
  if (rows.some((row) => row.split(':').length === 3)) {
    refuse(
      builder.at,
      `${module.name} is a primitive with a state table. Use the Liberty file, or a model with an always block.`,
    );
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
