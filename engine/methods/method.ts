import type { Circuit } from '../circuit/circuit.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Signal } from '../hardware/expression.js';
import type { Call, MethodDeclaration } from './declaration.js';
import type { GeneratorSite } from './generator-site.js';

/** A declaration, and the code that its slot asks for. */
export type Method = GeneratorMethod | FaultMethod;

export interface GeneratorMethod extends MethodDeclaration {
  slot: 'generator';
  /** Builds the hardware and returns its output. Bit i of it feeds channel i: a chain, or an input of the CUT. */
  build(call: Call, site: GeneratorSite, channels: number): Signal | Promise<Signal>;
}

export interface FaultMethod extends MethodDeclaration {
  slot: 'faults';
  list(call: Call, circuit: Circuit): FaultList;
}
