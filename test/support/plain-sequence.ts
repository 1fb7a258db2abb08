// The obvious sequential simulator: one circuit, one gate at a time, in three values.
import { Driver, inverts, patternInputs, patternOutputs, type Circuit } from '../../engine/circuit/circuit.js';
import { outputSink, STEM, type StuckLine } from '../../engine/sim/line.js';
import { UNKNOWN, type SequentialSetup, type Step } from '../../engine/sim/sequential/sequence.js';

/** The outputs, then the next state. */
function respondInThreeValues(circuit: Circuit, inputs: number[], fault?: StuckLine) {
  const values: number[] = [];
  patternInputs(circuit).forEach((net, index) => (values[net] = inputs[index]));
  circuit.drivers.forEach((driver, net) => {
    const pins: number[] = [];
    for (let sink = circuit.faninStart[net]; sink < circuit.faninStart[net + 1]; sink++) {
      pins.push(fault?.sink === sink ? fault.value : values[circuit.fanins[sink]]);
    }
    if (driver >= Driver.Zero) {
      const value = plainGate(driver, pins);
      values[net] = value === UNKNOWN ? value : value ^ Number(inverts(driver));
    }
    if (fault?.sink === STEM && fault.net === net) {
      values[net] = fault.value;
    }
  });
  return patternOutputs(circuit).map((net, at) =>
    fault?.sink === outputSink(circuit, at) ? fault.value : values[net],
  );
}

function plainGate(driver: Driver, pins: number[]) {
  if (driver <= Driver.One) {
    return Number(driver === Driver.One);
  }
  if (driver >= Driver.Xor) {
    return pins.includes(UNKNOWN) ? UNKNOWN : pins.reduce((a, b) => a ^ b);
  }
  const controlling = Number(driver === Driver.Or || driver === Driver.Nor);
  if (pins.includes(controlling)) {
    return controlling;
  }
  return pins.includes(UNKNOWN) ? UNKNOWN : 1 - controlling;
}

/** Gives a function that applies the next step and returns the outputs, which are all unknown on a reset. */
function start(circuit: Circuit, setup: SequentialSetup, fault?: StuckLine) {
  const unknown = circuit.flipFlops.map(() => UNKNOWN);
  let state = unknown;
  function apply(step: Step) {
    const inputs = step === 'reset' ? [...setup.resetVector, ...unknown] : [...step, ...state];
    const response = respondInThreeValues(circuit, inputs, fault);
    const outputs = response.splice(0, circuit.outputs.length);
    state = response.map((value, flipFlop) => (step === 'reset' && setup.cleared.includes(flipFlop) ? 0 : value));
    return step === 'reset' ? outputs.fill(UNKNOWN) : outputs;
  }
  if (setup.start === 'reset') {
    apply('reset');
  }
  return apply;
}

export function plainFirstDetection(circuit: Circuit, setup: SequentialSetup, steps: Step[], fault: StuckLine) {
  const [good, faulty] = [start(circuit, setup), start(circuit, setup, fault)];
  const isSeen = (index: number, output: number) => index + 1 >= (setup.observedFrom?.[output] ?? 1);
  const wrong = steps.findIndex((step, index) => {
    const expected = good(step);
    return faulty(step).some((value, output) => (value ^ expected[output]) === 1 && isSeen(index, output));
  });
  return wrong + 1;
}
