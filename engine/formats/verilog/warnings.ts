import { listSome, type Place, type Problem } from '../../circuit/problem.js';

/** What a netlist may hold many times over. Each kind is reported once, at its first place. */
const KINDS = {
  unknown: ['warning', () => 'A constant x is taken as 0, here and in the generated Verilog.'],
  initial: ['warning', (names) => `Initial values are dropped, as silicon has none: ${names}. Use a reset.`],
  width: ['warning', (names) => `Connections differ in width from their ports, and are cut or padded: ${names}.`],
  physical: [
    'info',
    (names) => `Cells with no logic are passed over, and left out of the generated Verilog: ${names}.`,
  ],
  inout: ['warning', (names) => `These inout ports work in one direction only, and are declared so: ${names}.`],
} satisfies Record<string, [Problem['severity'], (names: string) => string]>;

export class Warnings {
  private readonly found = new Map<keyof typeof KINDS, { at: Place; names: Set<string> }>();

  add(kind: keyof typeof KINDS, at: Place, name = ''): void {
    const entry = this.found.get(kind) ?? { at, names: new Set() };
    entry.names.add(name);
    this.found.set(kind, entry);
  }

  list(): Problem[] {
    return [...this.found].map(([kind, { at, names }]) => {
      const [severity, describe] = KINDS[kind];
      return { severity, message: describe(listSome([...names])), at };
    });
  }
}
