import type { Place, Problem } from '../../circuit/problem.js';

export interface ModulePort {
  name: string;
  /** What the port is inside the module: usually the net of the same name. */
  inner: Expression;
}

export interface Parameter {
  name: string;
  value: Expression;
  range?: Range;
  /** Cannot be set by an instance. */
  local: boolean;
  at: Place;
}

export type Direction = 'input' | 'output' | 'inout';

/** What a declaration says of all its nets. */
export interface NetShape {
  direction?: Direction;
  range?: Range;
  signed: boolean;
  attributes?: string;
}

export interface NetDeclaration extends Pick<NetShape, 'direction' | 'range'> {
  at: Place;
}

export interface Range {
  left: Expression;
  right: Expression;
}

export type Item = Assignment | Instance | Process | Initial | Table | Cover;

interface Statement {
  at: Place;
  attributes?: string;
}

/** A register's value at power-up, which silicon does not have. */
export interface Initial extends Statement {
  kind: 'initial';
  name: string;
}

/** The body of a user-defined primitive: its rows, in lower case and without spaces. */
export interface Table extends Statement {
  kind: 'table';
  rows: string[];
}

/** BLIF's `.names`: a sum of products, or its complement. */
export interface Cover extends Statement {
  kind: 'cover';
  output: string;
  inputs: string[];
  cubes: string[];
  inverted: boolean;
}

export interface Assignment extends Statement {
  kind: 'assignment';
  target: Expression;
  value: Expression;
}

/** Of a module, a cell or a gate primitive. */
export interface Instance extends Statement {
  kind: 'instance' | 'primitive';
  type: string;
  name: string;
  parameters: Connection[];
  connections: Connection[];
  /** Of an array of instances, as written. */
  range?: Range;
  /** Of one instance in such an array, counted from the right. */
  element?: { index: number; count: number };
}

export interface Connection {
  /** Absent where the connection goes by position. */
  name?: string;
  /** Absent where it is left open. */
  value?: Expression;
}

/** An `always` block of the kind that netlists hold: one target, set by a chain of `if` and `else`. */
export interface Process extends Statement {
  kind: 'process';
  /** Empty for a latch or plain logic. */
  edges: { signal: Expression; rising: boolean }[];
  target: Expression;
  /** The last may have no condition. */
  branches: { condition?: Expression; value: Expression }[];
}

export type Expression =
  /** `index` is the name's place among its module's nets, where that is known already. */
  | { kind: 'name'; name: string; index?: number }
  | Literal
  | { kind: 'select'; name: string; left: Expression; right?: Expression; step?: '+:' | '-:' }
  | { kind: 'concatenation'; parts: Expression[]; times?: Expression }
  | { kind: 'unary'; operator: string; operand: Expression }
  /** A run of one operator is one node, so a long sum of products does not nest. */
  | { kind: 'binary'; operator: string; operands: Expression[] }
  | { kind: 'conditional'; condition: Expression; then: Expression; otherwise: Expression };

export function named(name: string): Expression {
  return { kind: 'name', name };
}

export interface Literal {
  kind: 'literal';
  /** The characters `0`, `1`, `x` and `z`, the most significant first. */
  bits: string;
  signed: boolean;
  /** Written without a width, so a leading `x` or `z` fills any width. */
  unsized?: boolean;
  /** Of a string or a real number, which a black box's parameter may be. */
  text?: string;
}

/** Thrown at Verilog that is legal but not structural. The loader then hands the design to synthesis. */
export class NeedsSynthesis extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

export function needsSynthesis(at: Place, what: string): never {
  throw new NeedsSynthesis({ severity: 'error', message: `${what} is not structural Verilog.`, at });
}

export const MOST_BUS_BITS = 2 ** 20;

/** Of expressions, of modules, and of macros and included files. */
export const MOST_NESTING = 500;
