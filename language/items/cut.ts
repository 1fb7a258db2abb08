import type * as ast from '../generated/ast.js';
import type { ItemEntry } from './entry.js';

/** The items of a `cut` block. */
export const CUT_ITEMS: Record<ast.CutItem['$type'], ItemEntry> = {
  TopItem: {
    keyword: 'top',
    names: 'module',
    help: 'The module to test, where the netlist holds several.',
    example: 'top alu',
  },
  LibraryItem: {
    keyword: 'library',
    repeats: true,
    help: "Liberty files, or Verilog files of cell models, that define the netlist's cells. RTL is mapped to a Liberty file's.",
    example: 'library "cells.lib"',
    snippet: '"$1"',
  },
  ModelItem: {
    keyword: 'model',
    repeats: true,
    names: 'module',
    help: 'Verilog that stands in for a module. A memory or other macro stays whole, and the test goes around it.',
    example: 'model ram from "ram.v"',
    snippet: '$1 from "$2"',
  },
  ConstrainItem: {
    keyword: 'constrain',
    repeats: true,
    names: 'input',
    help: 'Holds an input at 0 or 1 throughout the test.',
    example: 'constrain test_mode = 1',
    snippet: '$1 = ${2|0,1|}',
  },
  ModuleItem: {
    keyword: 'module',
    help: 'The Verilog module of a core with no netlist, if it is not called like the block.',
    example: 'module uart_core',
  },
  InputsItem: {
    keyword: 'inputs',
    repeats: true,
    help: "The inputs of a core with no netlist, less its clocks, in the order of its test's columns.",
    example: 'inputs start, "data[7:0]"',
  },
  OutputsItem: {
    keyword: 'outputs',
    repeats: true,
    help: "The outputs of a core with no netlist, in the order of its test's columns.",
    example: 'outputs done',
  },
  SequencesItem: {
    keyword: 'sequences',
    help: "The CUT's own test, for huffman or comma to store: a row of inputs and outputs for each clock.",
    example: 'sequences "core.pat"',
    snippet: '"$1"',
  },
  ClockItem: {
    keyword: 'clock',
    repeats: true,
    names: 'input',
    help: 'The inputs that clock flip-flops.',
    example: 'clock clk',
  },
  ResetItem: {
    keyword: 'reset',
    repeats: true,
    names: 'input',
    help: 'A reset input and the level at which it resets. A scan test holds an asynchronous reset inactive.',
    example: 'reset rst_n active low',
    snippet: '$1 active ${2|low,high|}',
  },
};
