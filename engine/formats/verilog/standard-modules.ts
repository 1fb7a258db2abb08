import type { Instance } from './syntax.js';

/**
 * Verilog for a module that netlists use without defining it: the ISCAS circuits' `dff`, and the generic cells that
 * Yosys writes with `-noexpr`.
 */
export function standardModule({ type, connections }: Instance): string | undefined {
  const body = /^dff$/i.test(type) ? plainFlipFlop(connections) : yosysCell(/^\$_(\w+)_$/.exec(type)?.[1] ?? '');
  return body && `module \\${type} ${body} endmodule`;
}

/** The attribute that marks a module whose one `always` block has no clock. */
export const CLOCKLESS = '(* clockless *)';

function plainFlipFlop(connections: Instance['connections']): string | undefined {
  if (connections.length === 2) {
    return `(output Q, input D); ${CLOCKLESS} always Q = D;`;
  }
  return connections.length === 3 ? '(input CK, output Q, input D); always @(posedge CK) Q <= D;' : undefined;
}

const GATES = new Map([
  ['BUF', 'A'],
  ['NOT', '~A'],
  ['AND', 'A & B'],
  ['NAND', '~(A & B)'],
  ['OR', 'A | B'],
  ['NOR', '~(A | B)'],
  ['XOR', 'A ^ B'],
  ['XNOR', '~(A ^ B)'],
  ['ANDNOT', 'A & ~B'],
  ['ORNOT', 'A | ~B'],
  ['MUX', 'S ? B : A'],
  ['NMUX', '~(S ? B : A)'],
  ['AOI3', '~(A & B | C)'],
  ['OAI3', '~((A | B) & C)'],
  ['AOI4', '~(A & B | C & D)'],
  ['OAI4', '~((A | B) & (C | D))'],
  ['TBUF', "E ? A : 1'bz"],
]);

/** Each storage cell's name, with one letter for each polarity or value in it, and its branches. */
const STORAGE: [RegExp, (letters: string[]) => string][] = [
  [/^DFF_(.)$/, ([c]) => `@(${edge(c, 'C')}) Q <= D`],
  [/^DFFE_(.)(.)$/, ([c, e]) => `@(${edge(c, 'C')}) ${when(e, 'E')} Q <= D`],
  [
    /^DFFE?_(.)(.)([01])(.)?$/,
    ([c, r, v, e]) => `@(${edge(c, 'C')}, ${edge(r, 'R')}) ${when(r, 'R')} Q <= ${v}; else ${when(e, 'E')} Q <= D`,
  ],
  [
    /^SDFFE?_(.)(.)([01])(.)?$/,
    ([c, r, v, e]) => `@(${edge(c, 'C')}) ${when(r, 'R')} Q <= ${v}; else ${when(e, 'E')} Q <= D`,
  ],
  [/^SDFFCE_(.)(.)([01])(.)$/, ([c, r, v, e]) => `@(${edge(c, 'C')}) ${when(e, 'E')} Q <= ${level(r, 'R')} ? ${v} : D`],
  [
    /^DFFSRE?_(.)(.)(.)(.)?$/,
    ([c, s, r, e]) =>
      `@(${edge(c, 'C')}, ${edge(s, 'S')}, ${edge(r, 'R')}) ${when(r, 'R')} Q <= 0; else ${when(s, 'S')} Q <= 1; else ${when(e, 'E')} Q <= D`,
  ],
  [/^DLATCH_(.)$/, ([e]) => `@* ${when(e, 'E')} Q = D`],
  [/^DLATCH_(.)(.)([01])$/, ([e, r, v]) => `@* ${when(r, 'R')} Q = ${v}; else ${when(e, 'E')} Q = D`],
];

function yosysCell(name: string): string | undefined {
  const gate = GATES.get(name);
  if (gate) {
    return `(${inputsOf(gate)}, output Y); assign Y = ${gate};`;
  }
  const process = STORAGE.flatMap(([pattern, write]) => {
    const letters = pattern.exec(name)?.slice(1);
    return letters ? [write(letters)] : [];
  })[0];
  return process && `(${inputsOf(process)}, output Q); always ${process};`;
}

function inputsOf(text: string): string {
  return `input ${[...new Set(text.match(/\b[A-ERS]\b/g))].sort().join(', ')}`;
}

function edge(polarity: string, pin: string): string {
  return `${polarity === 'P' ? 'posedge' : 'negedge'} ${pin}`;
}

function level(polarity: string, pin: string): string {
  return polarity === 'P' ? pin : `!${pin}`;
}

function when(polarity: string | undefined, pin: string): string {
  return polarity ? `if (${level(polarity, pin)})` : '';
}
