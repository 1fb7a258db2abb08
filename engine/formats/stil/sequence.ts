import { portBitName } from '../../circuit/builder.js';
import type { Circuit } from '../../circuit/circuit.js';
import { refuse, startOfFile } from '../../circuit/problem.js';
import type { SequenceRow } from '../patterns.js';
import { BITS, checkPorts, EXPECTED, openStil, signalNamed } from './ports.js';
import { Tester } from './tester.js';

const CLEAR = 'bist_clear';

/** Reads STIL as a test without scan: each cycle that pulses a clock is a row, and is measured before its pulse. */
export function readStilSequence(text: string, file: string, circuit: Circuit): SequenceRow[] {
  const { statements, signals } = openStil(text, file);
  checkPorts(circuit, signals);
  const clocks = new Set(circuit.clocks);
  const inputs = circuit.ports
    .filter(({ direction }) => direction === 'input')
    .flatMap((port) => port.nets.flatMap((net, bit) => (clocks.has(net) ? [] : [portBitName(port, bit)])))
    .map((name) => signalNamed(name, signals));
  const outputs = circuit.outputs.map(({ name }) => signalNamed(name, signals));
  const rows: SequenceRow[] = [];
  new Tester(statements, signals, text.length, (step) => {
    if (step.kind === 'scan') {
      refuse(step.at, 'This shifts scan chains, but the test is taken to have none. Leave out --sequential.');
    }
    const { values, at } = step;
    const response = outputs.map((signal) => EXPECTED[values.get(signal) ?? 'X']).join('');
    const pulsed = inputs.find((signal) => values.get(signal) === 'P');
    if (pulsed !== undefined) {
      refuse(at, `${pulsed} pulses here, but is no clock. Give it one level for each cycle.`);
    }
    if ([...values.values()].includes('P')) {
      const bits = inputs.map((signal) => BITS[values.get(signal) ?? 'X']).join('');
      rows.push({ bits, response, resets: values.get(CLEAR) === '1', at });
    } else if (/[01]/.test(response)) {
      refuse(at, 'This cycle measures outputs but pulses no clock. A test without scan has a clock in every cycle.');
    }
  }).run();
  if (rows.length === 0) {
    refuse(startOfFile(file), 'The file holds no cycle that pulses a clock. Is it only a protocol file?');
  }
  return rows;
}
