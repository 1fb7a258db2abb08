import type { CellType } from '../../circuit/cell.js';
import type { Place } from '../../circuit/problem.js';
import type { Module } from './module.js';

/** A cell as a library gives it. */
export interface LibraryCell {
  type: CellType;
  supplies: string[];
  /** Whether its pins are in a known order, so that they can be connected by position. */
  ordered: boolean;
}

export interface CellLibrary {
  /** The cells that a test can model, less those that the library keeps from synthesis. */
  everydayCells(): CellType[];
  has(name: string): boolean;
  /** Refuses a cell that it has but a test cannot model. */
  find(name: string, at: Place): LibraryCell | undefined;
}

/** What a name that a module instantiates stands for. */
export type Definition =
  | { kind: 'module'; module: Module }
  | { kind: 'cell'; cell: LibraryCell }
  | { kind: 'standIn'; module: Module; model: string }
  | { kind: 'blackBox'; module: Module; model?: string };
