import { portBitName } from '../circuit/builder.js';
import type { Circuit } from '../circuit/circuit.js';
import type { Design } from '../flow/design.js';
import { stilName } from '../formats/stil/chains.js';
import { segmentsOf } from '../hardware/wrapper.js';
import { vectorText, type SequentialSetup } from '../sim/sequential/sequence.js';
import { hasTestPorts } from './cut-verilog.js';
import { vectorLines } from './vectors.js';
import { userName } from './verilog-names.js';

/**
 * The scheme's patterns in STIL (IEEE 1450), for a tester that applies them to `SCHEME_cut` through its own ports and
 * scan segments.
 */
export function* stilText(design: Design): Generator<string> {
  const pins = pinsOf(design);
  yield `${[...declarations(pins), ...timing(pins), ...scanStructures(pins), ...procedures(pins)].join('\n')}\n`;
  yield `Pattern "patterns" {\n  W "timing";\n  C { ${idleValues(pins).join(' ')} }\n`;
  if (design.nonScan) {
    yield* sequence(design, design.nonScan, pins);
  } else {
    yield* patterns(design, pins);
  }
  yield '}\n';
}

function* patterns(design: Design, pins: Pins): Generator<string> {
  let unload: string[] = [];
  for (const [number, applied, response] of vectorsOf(design)) {
    const measure = measurement(applied.slice(0, pins.inputs.length), response.slice(0, pins.outputs.length));
    if (pins.segments.length === 0) {
      yield `  "pattern ${number}": V { ${measure} }\n`;
      continue;
    }
    const load = scanData(pins, 'in', applied.slice(pins.inputs.length));
    yield `  "pattern ${number}": Call "load_unload" { ${[...unload, ...load].join(' ')} }\n  Call "capture" { ${measure} }\n`;
    unload = scanData(pins, 'out', expected(response.slice(pins.outputs.length)));
  }
  if (unload.length > 0) {
    yield `  "end": Call "load_unload" { ${unload.join(' ')} }\n`;
  }
}

/** A test without scan has a clock for each pattern, and perhaps one for a reset before them. */
function* sequence(design: Design, { start, resetVector, cleared }: SequentialSetup, pins: Pins): Generator<string> {
  function cycle(label: string, applied: string, response: string, resets: boolean): string {
    const clear = cleared.length > 0 ? ` ${CLEAR} = ${Number(resets)};` : '';
    return `  "${label}": V { ${measurement(applied, response)}${clear} ${CLOCK} = P; }\n`;
  }
  if (start === 'reset') {
    yield cycle('reset', vectorText(resetVector).replaceAll('x', '0'), 'x'.repeat(pins.outputs.length), true);
  }
  for (const [number, applied, response, remark] of vectorsOf(design)) {
    yield cycle(`pattern ${number}`, applied, response, remark !== undefined);
  }
}

function measurement(applied: string, response: string): string {
  return [...assignment('inputs', applied), ...assignment('outputs', expected(response))].join(' ');
}

/** The ports of `SCHEME_cut`, quoted. */
interface Pins {
  circuit: Circuit;
  inputs: string[];
  outputs: string[];
  /** The CUT's own clocks, which rest during a test, and Bistro's controls. */
  controls: string[];
  segments: number[][];
}

const CLOCK = '"bist_clock"';
const TEST = '"bist_test"';
const CLEAR = '"bist_clear"';
const HOLD = '"bist_hold"';
const ENABLE = '"bist_scan_enable"';

const scanPin = (side: 'in' | 'out', segment: number): string => `"bist_scan_${side}[${segment}]"`;

function pinsOf({ circuit, chains, layout, nonScan }: Design): Pins {
  const bits = (direction: string): [number, string][] =>
    circuit.ports
      .filter((port) => port.direction === direction)
      .flatMap(({ name, range, nets }) =>
        nets.map((net, bit): [number, string] => [
          net,
          `"${stilName(portBitName({ name: userName(name), range }, bit))}"`,
        ]),
      );
  const clocks = new Set(circuit.clocks);
  const named = (list: [number, string][]): string[] => list.map(([, name]) => name);
  return {
    circuit,
    inputs: named(bits('input').filter(([net]) => !clocks.has(net))),
    outputs: named(bits('output')),
    controls: [
      ...named(bits('input').filter(([net]) => clocks.has(net))),
      ...(hasTestPorts(circuit) ? [CLOCK, TEST, ENABLE] : []),
      ...(nonScan?.cleared.length ? [CLEAR] : []),
      ...(layout?.holdsOutputs && circuit.flipFlops.length > 0 ? [HOLD] : []),
    ],
    segments: segmentsOf(chains),
  };
}

function groupsOf({ inputs, outputs, controls, segments }: Pins): [string, string[]][] {
  const [scanIn, scanOut] = (['in', 'out'] as const).map((side) =>
    segments.map((_, segment) => scanPin(side, segment)),
  );
  const groups = {
    inputs,
    outputs,
    scan_in: scanIn,
    scan_out: scanOut,
    driven: [...inputs, ...controls, ...scanIn],
    measured: [...outputs, ...scanOut],
  };
  return Object.entries(groups).filter(([, signals]) => signals.length > 0);
}

/** Groups and signals share one name space, so a group's name has a space, which no port's has. */
function group(name: string): string {
  return `"all ${name}"`;
}

function assignment(name: string, data: string): string[] {
  return data === '' ? [] : [`${group(name)} = ${data};`];
}

function repeated(name: string, count: number, character: string): string[] {
  return assignment(name, count > 0 ? `\\r${count} ${character}` : '');
}

function block(heading: string, lines: string[]): string[] {
  return [`${heading} {`, ...lines.map((line) => `  ${line}`), '}'];
}

function declarations(pins: Pins): string[] {
  const signals = [
    ...[...pins.inputs, ...pins.controls].map((signal) => `${signal} In;`),
    ...pins.outputs.map((signal) => `${signal} Out;`),
    ...pins.segments.flatMap((_, segment) => [
      `${scanPin('in', segment)} In { ScanIn; }`,
      `${scanPin('out', segment)} Out { ScanOut; }`,
    ]),
  ];
  const endings: Record<string, string> = { scan_in: ' { ScanIn; }', scan_out: ' { ScanOut; }' };
  const groups = groupsOf(pins).map(
    ([name, members]) => `${group(name)} = '${members.join(' + ')}'${endings[name] ?? ';'}`,
  );
  return ['STIL 1.0;', '', ...block('Signals', signals), '', ...block('SignalGroups', groups), ''];
}

function timing({ circuit }: Pins): string[] {
  const waveforms = [
    `${group('driven')} { 01N { '0ns' D/U/N; } }`,
    `${group('measured')} { LHX { '0ns' X; '40ns' L/H/X; } }`,
    ...(hasTestPorts(circuit) ? [`${CLOCK} { P { '0ns' D; '50ns' U; '80ns' D; } }`] : []),
  ];
  return [
    ...block('Timing', block('WaveformTable "timing"', ["Period '100ns';", ...block('Waveforms', waveforms)])),
    '',
  ];
}

function scanStructures({ circuit, segments }: Pins): string[] {
  const chains = segments.flatMap((cells, segment) =>
    block(`ScanChain "segment ${segment}"`, [
      `ScanLength ${cells.length};`,
      `ScanIn ${scanPin('in', segment)};`,
      `ScanOut ${scanPin('out', segment)};`,
      'ScanInversion 0;',
      `ScanCells ${cells.map((cell) => `"${stilName(circuit.names[circuit.flipFlops[cell].q])}"`).join(' ')};`,
      `ScanMasterClock ${CLOCK};`,
    ]),
  );
  return chains.length > 0 ? [...block('ScanStructures', chains), ''] : [];
}

function procedures(pins: Pins): string[] {
  const { inputs, outputs, segments } = pins;
  const start = ['W "timing";', `C { ${idleValues(pins).join(' ')} }`];
  const shift = [
    ...repeated('scan_in', segments.length, '#'),
    ...repeated('scan_out', segments.length, '#'),
    `${CLOCK} = P;`,
  ];
  const capture = [
    ...repeated('inputs', inputs.length, '#'),
    ...repeated('outputs', outputs.length, '#'),
    `${CLOCK} = P;`,
  ];
  const routines = [
    ...block('"load_unload"', [...start, `V { ${ENABLE} = 1; }`, `Shift { V { ${shift.join(' ')} } }`]),
    ...block('"capture"', [...start, `V { ${capture.join(' ')} }`]),
  ];
  return [
    'PatternBurst "burst" { PatList { "patterns"; } }',
    'PatternExec { PatternBurst "burst"; }',
    '',
    ...(segments.length > 0 ? [...block('Procedures', routines), ''] : []),
  ];
}

/** Test mode is on, held inputs are at their values, and nothing is measured. */
function idleValues({ circuit, outputs, controls, segments }: Pins): string[] {
  const inputs = circuit.inputs.map((net) => circuit.held.get(net) ?? 0);
  const driven = [...inputs, ...controls.map((control) => Number(control === TEST)), ...segments.map(() => 0)];
  return [...assignment('driven', driven.join('')), ...repeated('measured', outputs.length + segments.length, 'X')];
}

function expected(bits: string): string {
  return bits.replaceAll('0', 'L').replaceAll('1', 'H').toUpperCase();
}

/** The cell nearest scan-out comes first. Shorter segments are padded to the longest: before a load, after an unload. */
function scanData({ segments }: Pins, side: 'in' | 'out', bits: string): string[] {
  const longest = segments.reduce((most, cells) => Math.max(most, cells.length), 0);
  return segments.map((cells, segment) => {
    const data = cells.map((_, position) => bits[cells[cells.length - 1 - position]]).join('');
    return `${scanPin(side, segment)} = ${side === 'in' ? data.padStart(longest, '0') : data.padEnd(longest, 'X')};`;
  });
}

/** Each pattern's number, applied bits and response, as the vectors file has them. */
function* vectorsOf(design: Design): Generator<string[]> {
  for (const chunk of vectorLines(design)) {
    const lines = (typeof chunk === 'string' ? chunk : new TextDecoder().decode(chunk)).split('\n');
    yield* lines.filter((line) => /^\d+:/.test(line)).map((line) => line.replace(':', '').split(' '));
  }
}
