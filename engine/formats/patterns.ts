import { patternInputs, patternOutputs, type Circuit } from '../circuit/circuit.js';
import { refuse, startOfFile, type Place } from '../circuit/problem.js';
import { quote, splitLines, withoutComment } from './text.js';

/** Patterns from a file. Bits are the characters `0`, `1` and `X`. */
export interface PatternSet {
  /** One for each pattern, in the order of `patternInputs`, or of the input ports alone for a non-scan test. */
  inputs: string[];
  /** The response that the file expects to each pattern, where it gives one: `X` is not compared. */
  expected: (string | undefined)[];
  /** Where each pattern stands in the file. */
  lines: number[];
}

/** One clock of a test without scan, as a file gives it. */
export interface SequenceRow {
  /** A reset may go without. */
  bits?: string;
  response?: string;
  /** The file marks it as a reset. */
  resets: boolean;
  at: Place;
}

/**
 * Reads `.pat` lines (`N: inputs outputs`, the outputs optional) and plain rows of bits. `*`, `#` and `//` start a
 * comment. The patterns are for a full-scan test unless `sequential`.
 */
export function readPatterns(text: string, file: string, circuit: Circuit, sequential = false): PatternSet {
  const inputs = sequential ? circuit.inputs.length : patternInputs(circuit).length;
  const outputs = sequential ? circuit.outputs.length : patternOutputs(circuit).length;
  const patterns: PatternSet = { inputs: [], expected: [], lines: [] };
  splitLines(text).forEach((written, index) => {
    const line = withoutComment(written).replace(/^\s*\d+\s*:/, (label) => ' '.repeat(label.length - 1) + ':');
    if (line.trim() === '') {
      return;
    }
    const at = { file, line: index + 1, column: 1 };
    const groups = bitGroups(line, at);
    const bits = groups.join('');
    const hasResponse = bits.length === inputs + outputs && endsAGroup(groups, inputs);
    if (bits.length !== inputs && !hasResponse) {
      refuse(at, wrongWidth(groups, circuit, sequential, outputs));
    }
    patterns.inputs.push(bits.slice(0, inputs));
    patterns.expected.push(hasResponse ? bits.slice(inputs) : undefined);
    patterns.lines.push(at.line);
  });
  if (patterns.inputs.length === 0) {
    refuse(startOfFile(file), `The file holds no patterns. Write a row of ${inputs} bits for each.`);
  }
  return patterns;
}

function bitGroups(labelled: string, at: Place): string[] {
  const line = labelled.replace(/^(\s*):/, '$1 ');
  const stray = /[^01xX\s-]/u.exec(line);
  if (stray) {
    refuse({ ...at, column: stray.index + 1 }, `${quote(stray[0])} is no bit. A pattern holds only 0, 1 and X.`);
  }
  return line.trim().replace(/[x-]/g, 'X').split(/\s+/);
}

function endsAGroup(groups: string[], position: number): boolean {
  let end = 0;
  return position === 0 || groups.some((group) => (end += group.length) === position);
}

function wrongWidth(groups: string[], circuit: Circuit, sequential: boolean, outputs: number): string {
  const ports = circuit.inputs.length;
  const flipFlops = sequential ? 0 : circuit.flipFlops.length;
  const found = groups.length === 2 ? `${groups[0].length} and ${groups[1].length}` : groups.join('').length;
  const parts = flipFlops > 0 ? ` (${ports} inputs, then ${flipFlops} flip-flops)` : '';
  const hint = flipFlops > 0 && groups[0].length === ports ? ' These look like patterns for a test without scan.' : '';
  return `This row has ${found} bits, but ${circuit.name} takes ${ports + flipFlops}${parts}, and a response of ${outputs} may follow.${hint}`;
}
