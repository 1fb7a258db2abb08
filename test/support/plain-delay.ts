// Delay faults the obvious way: gate by gate on the circuit itself, one test at a time.
import type { Circuit } from '../../engine/circuit/circuit.js';
import { Driver, faninsOf, patternInputs, patternOutputs } from '../../engine/circuit/circuit.js';
import type { Detection, Path } from '../../engine/faults/path-delay.js';
import { range } from '../../engine/math/bits.js';
import type { StuckLine } from '../../engine/sim/line.js';
import { gateOfPin } from '../../engine/sim/line.js';
import { respondPlain, simulatePlain } from '../../engine/sim/plain.js';
import type { ScanLayout } from '../../engine/sim/stimulus.js';

/** The vectors that a load amounts to, and the value of each net under them. */
export function twoVectorTest(circuit: Circuit, { chains, shifts, atSpeed }: ScanLayout, load: Uint8Array) {
  function after(done: number) {
    const inputs = Uint8Array.from(patternInputs(circuit), (net) => circuit.held.get(net) ?? 0);
    chains.forEach((cells, chain) => {
      cells.forEach(({ drives }, position) => {
        if (drives !== undefined) {
          inputs[drives] = load[(done - 1 - position) * chains.length + chain];
        }
      });
    });
    return inputs;
  }
  const first = after(atSpeed!.launch === 'shift' ? shifts - 1 : shifts);
  const second = after(shifts);
  if (atSpeed!.launch === 'capture') {
    second.set(respondPlain(circuit, first).slice(circuit.outputs.length), circuit.inputs.length);
  }
  return { first, second, before: simulatePlain(circuit, first), after: simulatePlain(circuit, second) };
}

type TwoVectorTest = ReturnType<typeof twoVectorTest>;

export function detectsTransition(circuit: Circuit, { before, second }: TwoVectorTest, line: StuckLine) {
  return (
    before[line.net] === line.value &&
    Buffer.compare(respondPlain(circuit, second, line), respondPlain(circuit, second)) !== 0
  );
}

const CONTROLLING = { [Driver.And]: 0, [Driver.Nand]: 0, [Driver.Or]: 1, [Driver.Nor]: 1 };

export function detectsPath(circuit: Circuit, test: TwoVectorTest, { source, from, pins }: Path, detection: Detection) {
  const { before, after } = test;
  function passes(pin: number) {
    const gate = gateOfPin(circuit, pin);
    const controlling = CONTROLLING[circuit.drivers[gate]];
    const sides = [...faninsOf(circuit, gate)].toSpliced(pin - circuit.faninStart[gate], 1);
    const needsSteady =
      detection === 'robust' && (controlling === undefined || after[circuit.fanins[pin]] === controlling);
    return (
      sides.every((side) => after[side] !== controlling && (!needsSteady || isSteady(circuit, test, side))) &&
      (detection === 'weak' || before[gate] !== after[gate])
    );
  }
  return before[source] === from && after[source] !== from && pins.every(passes);
}

function isSteady(circuit: Circuit, test: TwoVectorTest, net: number): boolean {
  const fanins = [...faninsOf(circuit, net)];
  const steady = fanins.filter((fanin) => isSteady(circuit, test, fanin));
  const isHeld = steady.some((fanin) => test.after[fanin] === CONTROLLING[circuit.drivers[net]]);
  return test.before[net] === test.after[net] && (isHeld || steady.length === fanins.length);
}

export function allPaths(circuit: Circuit): Path[] {
  const outputs = patternOutputs(circuit);
  const ways = (net: number): Pick<Path, 'pins' | 'output'>[] => [
    ...range(outputs.length).flatMap((output) => (outputs[output] === net ? [{ pins: [], output }] : [])),
    ...range(circuit.fanins.length).flatMap((pin) =>
      circuit.fanins[pin] === net
        ? ways(gateOfPin(circuit, pin)).map((way) => ({ ...way, pins: [pin, ...way.pins] }))
        : [],
    ),
  ];
  const sources = patternInputs(circuit).filter((net) => !circuit.held.has(net));
  return sources.flatMap((source) =>
    ways(source).flatMap((way) => ([0, 1] as const).map((from) => ({ source, from, ...way }))),
  );
}
