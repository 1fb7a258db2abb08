import type { CellType } from '../../circuit/cell.js';
import { InputError, refuse, startOfFile } from '../../circuit/problem.js';
import type { CellLibrary, LibraryCell } from '../verilog/definitions.js';
import { readCell } from './cells.js';
import { parseGroups, type Group } from './groups.js';

/** Reads a Liberty file. A cell that a test cannot model does no harm until a netlist uses it. */
export function readLiberty(text: string, file: string): CellLibrary {
  const libraries = parseGroups(text, file).filter(({ kind }) => kind === 'library');
  if (libraries.length === 0) {
    refuse(startOfFile(file), 'The file has no library group. Name a Liberty file, or Verilog models of the cells.');
  }
  const groups = new Map(
    libraries.flatMap((library) => cellsOf(library).map((cell) => [cell.names[0], { cell, library }] as const)),
  );
  const cells = new Map<string, LibraryCell>();
  let everyday: CellType[] | undefined;
  return {
    has: (name) => groups.has(name),
    find(name, at) {
      const group = groups.get(name);
      if (group && !cells.has(name)) {
        cells.set(name, readCell(group.cell, group.library, at));
      }
      return cells.get(name);
    },
    everydayCells: () =>
      (everyday ??= [...groups.values()].flatMap(({ cell, library }) => everydayType(cell, library) ?? [])),
  };
}

function cellsOf(library: Group): Group[] {
  return library.groups.filter(({ kind, names }) => kind === 'cell' && names.length > 0);
}

const SPECIAL = ['dont_use', 'pad_cell', 'is_isolation_cell', 'is_level_shifter', 'always_on', 'is_macro_cell'];

function everydayType(cell: Group, library: Group): CellType | undefined {
  if (SPECIAL.some((attribute) => cell.attributes.get(attribute) === 'true')) {
    return undefined;
  }
  try {
    return readCell(cell, library, cell.at).type;
  } catch (error) {
    if (error instanceof InputError) {
      return undefined;
    }
    throw error;
  }
}
