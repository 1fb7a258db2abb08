import { URI } from 'langium';
import { placeOf } from '../../engine/circuit/circuit.js';
import { undetectedLabels } from '../../engine/flow/findings.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';
import type { FaultMarks, GradedScheme } from '../protocol.js';

export function gradedSchemes(session: Session): GradedScheme[] {
  return session.schemes.flatMap((scheme) => {
    const undetected = scheme.latest('grading')?.undetected?.nets.length;
    const netlist = URI.file(scheme.plan.test.cut.netlist.path).toString();
    return undetected === undefined ? [] : [{ uri: session.uri, scheme: scheme.plan.name, netlist, undetected }];
  });
}

/** A scheme's undetected faults, by the netlist's lines. */
export function faultMarks(scheme: LiveScheme | undefined): FaultMarks | null {
  const findings = scheme?.latest('grading');
  if (!findings?.undetected) {
    return null;
  }
  const { circuit, undetected, old } = findings;
  const byFile = new Map(circuit.files.map((file) => [file, new Map<number, string[]>()]));
  undetectedLabels(undetected, findings.results).forEach((name, fault) => {
    const { file, line } = placeOf(circuit, undetected.sites[fault]);
    const faults = byFile.get(file)?.get(line) ?? [];
    faults.push(name);
    byFile.get(file)?.set(line, faults);
  });
  const files = [...byFile].map(([file, lines]) => ({
    uri: URI.file(file).toString(),
    lines: [...lines].sort(([a], [b]) => a - b).map(([line, faults]) => ({ line: line - 1, faults })),
  }));
  return { old, files };
}
