const inputs = (...names: string[]) => `pin (${names.join(', ')}) { direction : input; capacitance : 2; }`;
const output = (name: string, logic: string, more = '') =>
  `pin (${name}) { direction : output; function : "${logic}"; ${more} timing () { values ("1, 2", \\\n "3 }"); } }`;
const cell = (name: string, area: number, ...body: string[]) => `cell (${name}) { area : ${area}; ${body.join('\n')} }`;
const flipFlop = (next: string, more = '', clock = 'CK') =>
  `ff (IQ, IQN) { next_state : "${next}"; clocked_on : "${clock}"; ${more} }`;
const gatePin = (name: string, role: string, direction = 'input') =>
  `pin (${name}) { direction : ${direction}; clock_gate_${role}_pin : true; }`;

/** A small Liberty library with one cell of every kind. Each input pin has 2 fF. */
export const LIBERTY = `/* A library for tests. */
library (small) {
  capacitive_load_unit (1, ff);
  type (nibble) { bit_width : 4 }
  ${[
    cell('INV', 0.5, inputs('A'), output('Y', "A'")),
    cell('BUF', 1, 'pg_pin (POWER) { pg_type : primary_power; }', inputs('A'), output('Y', 'A')),
    cell('NAND2', 0.8, inputs('A', 'B'), output('Y', '!A + !B')),
    cell('NOR2', 0.8, inputs('A', 'B'), output('Y', '!(A | B)')),
    cell('AOI21', 1.2, inputs('A', 'B', 'C'), output('Y', "(A B + C)'")),
    cell('ODD', 2, inputs('A', 'B', 'C'), output('Y', 'A * B ^ C')),
    cell('MUX2', 2, inputs('A', 'B', 'S'), output('Y', '(A & !S) | (B & S)')),
    cell('HA', 3, inputs('A', 'B'), output('S', 'A ^ B'), output('C', 'A & B')),
    cell('TIE1', 0.5, output('Y', '1')),
    cell('TBUF', 2, inputs('A', 'EN'), output('Y', 'A', 'three_state : "EN";')),
    cell('FILL', 1),
    cell('DFF', 4, flipFlop('D'), inputs('D', 'CK'), output('Q', 'IQ'), output('QN', 'IQN')),
    cell('DFFN', 4, flipFlop('!D', '', '!CK'), inputs('D', 'CK'), output('QN', 'IQN')),
    cell('EDFF', 6, flipFlop('(D E) + (IQ !E)'), inputs('D', 'E', 'CK'), output('Q', 'IQ')),
    cell('DFFRS', 6, flipFlop('D', 'clear : "!RN"; preset : "S";'), inputs('D', 'CK', 'RN', 'S'), output('Q', 'IQ')),
    cell(
      'SDFF',
      6,
      flipFlop('(D !SE) + (SI SE)'),
      inputs('D', 'SI', 'SE', 'CK'),
      output('Q', 'IQ'),
      output('QN', 'IQN'),
    ),
    cell('JK', 6, flipFlop('(J !IQ) + (!K IQ)'), inputs('J', 'K', 'CK'), output('Q', 'IQ')),
    cell('LATCH', 3, 'latch (IQ, IQN) { data_in : "D"; enable : "G"; }', inputs('D', 'G'), output('Q', 'IQ')),
    cell(
      'ICG',
      4,
      'clock_gating_integrated_cell : latch_posedge;',
      gatePin('CK', 'clock'),
      gatePin('E', 'enable'),
      gatePin('GCK', 'out', 'output'),
    ),
    cell(
      'ROM',
      50,
      'bus (A) { bus_type : nibble; direction : input; }',
      'bus (Q) { bus_type : nibble; direction : output; }',
    ),
    cell('TABLE', 3, 'statetable ("A", "Q") { table : "L : - : L"; }', inputs('A'), 'pin (Q) { direction : output; }'),
  ].join('\n')}
}
`;
