import type { Cell } from '../circuit/cell.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Design } from '../flow/design.js';
import { range } from '../math/bits.js';
import { recordedAt, vectorText } from '../sim/sequential/sequence.js';
import { declaredRange } from './expression-verilog.js';
import { moduleVerilog, sections } from './verilog-layout.js';
import { freePrefix, identifier } from './verilog-names.js';

/** The circuit with a model for each core that has no netlist, so that the testbench runs without the real one. */
export function withCoreModels(design: Design): Circuit {
  const { circuit } = design;
  const cores = circuit.cells.filter(({ type }) => type.blackBox?.known === 'responses');
  const cells = circuit.cells.map((cell) => {
    const { type } = cell;
    if (!type.blackBox || !cores.includes(cell)) {
      return cell;
    }
    const model = replayModule(
      design,
      cores.filter((core) => core.type.name === type.name),
    );
    return { ...cell, type: { ...type, blackBox: { ...type.blackBox, model } } };
  });
  return cores.length > 0 ? { ...circuit, cells } : circuit;
}

/** The instances are of one module. Its first port is a clock, which in the testbench runs only during a test. */
function replayModule(design: Design, instances: Cell[]): string {
  const { name, blackBox } = instances[0].type;
  const ports = blackBox?.ports ?? [];
  const clocks = instances[0].pins.filter(({ net }) =>
    design.circuit.overrides.some((override) => override.net === net),
  ).length;
  const joined = (direction: string): string =>
    `{${ports
      .slice(clocks)
      .filter((port) => port.direction === direction)
      .map((port) => identifier(port.name))
      .join(', ')}}`;
  const prefix = freePrefix(ports.map((port) => port.name));
  const outputs = instances[0].type.pins.filter(({ direction }) => direction === 'output').length;
  // One edge comes with the switch to the test clock, one with the set-up and one with the comparison.
  const before = 1 + Math.min(1, design.nonScan?.setUpClocks ?? 0);
  const rows = instances.flatMap((instance) => rowsOf(design, instance));
  const body = sections(
    [
      `integer ${prefix}edges = 0;`,
      `reg ${declaredRange(outputs)}${prefix}response;`,
      `assign ${joined('output')} = ${prefix}response;`,
    ],
    [
      `always @(posedge ${identifier(ports[0].name)}) ${prefix}edges <= (${prefix}edges + 1) % ${before + design.patterns + 1};`,
    ],
    [
      'always @*',
      `  case ({${prefix}edges, ${joined('input')}})`,
      ...rows.map(
        ({ pattern, inputs, response }) =>
          `    {32'd${before + pattern - 1}, ${inputs}}: ${prefix}response = ${response};`,
      ),
      `    default: ${prefix}response = ${outputs}'bx;`,
      '  endcase',
    ],
  );
  const header = ports.map((port) => `${port.direction} wire ${declaredRange(port.width)}${identifier(port.name)}`);
  const comment =
    '// Not the core: it replays the recorded responses while the right vectors come. Leave it out to use the real one.';
  return [comment, ...moduleVerilog(identifier(name), header, body)].join('\n');
}

function rowsOf(
  { circuit, topoff, nonScan }: Design,
  { pins }: Cell,
): { pattern: number; inputs: string; response: string }[] {
  const inputs = pins.map(({ net }) => circuit.inputs.indexOf(net ?? -1)).filter((input) => input >= 0);
  const recorded = (nonScan?.recorded ?? []).filter(({ output }) =>
    pins.some(({ net }) => net === circuit.outputs[output].net),
  );
  const literal = (bits: number[]): string => `${bits.length}'b${vectorText(Uint8Array.from(bits))}`;
  return range(topoff?.patterns.length ?? 0).flatMap((index) => {
    const [pattern, row] = [(topoff?.after ?? 0) + index + 1, topoff?.patterns[index] ?? []];
    const response = literal(recorded.map((column) => recordedAt(column, pattern)));
    return /b.*[01]/.test(response) ? [{ pattern, inputs: literal(inputs.map((input) => row[input])), response }] : [];
  });
}
