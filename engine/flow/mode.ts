import type { Circuit } from '../circuit/circuit.js';
import type { Place, Problem } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import { drivenInputs } from '../hardware/wrapper.js';
import type { Call, Mode } from '../methods/declaration.js';
import { methodOf } from '../methods/registry.js';
import { needWholeResponses } from './masking.js';
import type { TestPlan } from './plan.js';

/** How a scheme applies its patterns. Refuses a CUT that cannot be tested that way. */
export function modeOf(test: TestPlan, at: Place, circuit: Circuit): Mode {
  if (test.scan && (test.cut.core || test.cut.members)) {
    const cause = test.cut.core
      ? `'${test.cut.name}' has no netlist to put chains into`
      : 'CUTs share a decoder only without scan';
    refuse(at, `${cause}. Take 'scan' out of the scheme.`);
  }
  if (test.scan) {
    return 'test-per-scan';
  }
  if (circuit.flipFlops.length > 0 || test.cut.core || test.cut.members) {
    return 'non-scan';
  }
  if (circuit.inputs.length > 0 && drivenInputs(circuit).length === 0) {
    refuse(at, `Every input of '${test.cut.name}' is constrained, so the test has none to drive. Free at least one.`);
  }
  if (circuit.inputs.length === 0 || circuit.outputs.length === 0) {
    refuse(at, `'${test.cut.name}' needs an input that the test can drive, and an output. Check its netlist.`);
  }
  return 'test-per-clock';
}

/** Refuses, before any search, the items that do not go with the mode or the CUT. */
export function checkItems(test: TestPlan, mode: Mode, { at, problems }: { at: Place; problems: Problem[] }): void {
  if (test.findsMasked) {
    needWholeResponses(faultCallOf(test, at).method, mode, "'masked'", at);
  }
  if (test.access) {
    methodOf(test.access, 'access', mode);
  }
  if (test.supply && test.cut.core) {
    refuse(test.supply.at, `'${test.cut.name}' has no netlist to put on a supply. Take 'supply' out of the scheme.`);
  }
  if (test.start && mode !== 'non-scan') {
    const message = `'start' is for a sequential CUT without scan, and has no effect on a ${mode} scheme.`;
    problems.push({ severity: 'info', message, at: test.start.at });
  }
}

export function faultCallOf(test: TestPlan, at: Place): Call {
  return test.faults ?? { method: 'stuck_at', arguments: {}, at };
}
