import { refuse } from '../../circuit/problem.js';
import type { CellLibrary, LibraryCell } from '../verilog/definitions.js';
import { readCell } from './cells.js';
import { parseGroups } from './groups.js';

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
    names: [...groups.keys()],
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
