import { templateOf } from '../../circuit/cell-template.js';
import { Driver } from '../../circuit/circuit.js';
import { InputError, refuse } from '../../circuit/problem.js';
import type { CellLibrary, LibraryCell } from '../verilog/definitions.js';
import { readCell } from './cells.js';
import { parseGroups, type Group } from './groups.js';

/** Reads a Liberty file. A cell is looked into only when a netlist uses it, so exotic ones do no harm. */
export function readLiberty(text: string, file: string): CellLibrary {
  const libraries = parseGroups(text, file).filter(({ kind }) => kind === 'library');
  if (libraries.length === 0) {
    refuse(
      { file, line: 1, column: 1 },
      'The file has no library group. Name a Liberty file, or Verilog models of the cells.',
    );
  }
  const groups = new Map(
    libraries.flatMap((library) =>
      library.groups
        .filter(({ kind, names }) => kind === 'cell' && names.length > 0)
        .map((cell) => [cell.names[0], { cell, library }] as const),
    ),
  );
  const cells = new Map<string, LibraryCell>();
  return {
    nandArea() {
      const areas = [...groups.values()].flatMap(({ cell, library }) => areaIfNand(cell, library) ?? []);
      return areas.sort((a, b) => a - b)[0];
    },
    has: (name) => groups.has(name),
    find(name, at) {
      const group = groups.get(name);
      if (group && !cells.has(name)) {
        cells.set(name, readCell(group.cell, group.library, at));
      }
      return cells.get(name);
    },
  };
}

function areaIfNand(cell: Group, library: Group): number | undefined {
  if (cell.groups.filter(({ kind }) => kind === 'pin').length > 3) {
    return undefined;
  }
  try {
    const { type } = readCell(cell, library, cell.at);
    const { plain, gates } = templateOf(type);
    return plain && gates[0].driver === Driver.Nand ? type.area : undefined;
  } catch (error) {
    if (error instanceof InputError) {
      return undefined;
    }
    throw error;
  }
}
