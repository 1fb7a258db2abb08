import path from 'node:path';
import { URI } from 'langium';
import type { MarkupContent } from 'vscode-languageserver';
import type { Circuit } from '../../engine/circuit/circuit.js';
import { countGates, placeOf } from '../../engine/circuit/circuit.js';
import { listSome } from '../../engine/circuit/problem.js';
import { formatCount } from '../../engine/flow/metrics.js';
import type { Dated, LiveScheme } from '../live/live-scheme.js';
import { NetlistIndex } from '../live/netlist-index.js';
import type { Session } from '../live/session.js';
import type { SignalQuery } from '../protocol.js';
import { markOld } from './figures.js';
import { codeBlock, literal, markdown, table } from './markdown.js';

export function cutHelp(name: string, circuit: Circuit, users: LiveScheme[]): MarkupContent {
  const sizes = {
    inputs: circuit.inputs.length,
    outputs: circuit.outputs.length,
    'flip-flops': circuit.flipFlops.length,
    gates: countGates(circuit),
  };
  const faults = users.flatMap((scheme) => {
    const findings = scheme.latest('grading');
    const grading = findings?.results.grading;
    return grading && !findings.old ? [`${formatCount(grading.total)} ${literal(grading.model)} faults`] : [];
  });
  return markdown(
    codeBlock(`cut ${name}`),
    literal(`Module ${circuit.name} in ${path.basename(circuit.files[0])}`),
    table(Object.entries(sizes).map(([what, count]) => [what, formatCount(count)])),
    [...new Set(faults)].join(', '),
  );
}

/** A signal's toggles, probability of 1 and undetected faults under each scheme that tests its circuit. */
export function signalHelp(name: string, netlist: NetlistIndex, users: LiveScheme[]): MarkupContent | undefined {
  const net = netlist.netOf(name);
  if (net === undefined) {
    return undefined;
  }
  const { file, line } = placeOf(netlist.circuit, net);
  const measured = netlist.circuit.clocks.includes(net) ? [] : users;
  const rows = measured.flatMap((scheme) => signalRow(name, scheme));
  return markdown(
    `**${literal(name)}**: ${literal(`${netlist.roleOf(name)}, ${path.basename(file)}:${line}`)}`,
    rows.length > 0 && table([['scheme', 'toggles', 'probability of 1', 'undetected faults'], ...rows], [3]),
  );
}

/** The same for the word at a place in a netlist that an open spec tests. */
export function signalHelpInNetlist(
  { uri, lineText, character }: SignalQuery,
  sessions: Session[],
): string | undefined {
  const file = URI.parse(uri).fsPath;
  const schemes = sessions.flatMap((session) => session.schemes);
  const users = schemes.filter((scheme) => scheme.latest('outline')?.circuit.files.includes(file));
  const circuit = users[0]?.latest('outline')?.circuit;
  const words = circuit ? [...lineText.matchAll(/\\\S+|[^\s(),;=.{}~&|^]+/g)] : [];
  const word = words.find(({ index, 0: text }) => index <= character && character <= index + text.length)?.[0];
  return circuit && word ? signalHelp(word.replace(/^\\/, ''), NetlistIndex.of(circuit), users)?.value : undefined;
}

function signalRow(name: string, scheme: LiveScheme): string[][] {
  const graded = scheme.latest('grading');
  if (!graded) {
    return [];
  }
  const powered = scheme.latest('activity');
  const [toggles, ones] = powered ? activityOf(name, powered) : ['–', '–'];
  return [[scheme.plan.name, toggles, ones, undetectedOn(name, graded)]];
}

function activityOf(name: string, { circuit, results, old }: Dated): string[] {
  const net = NetlistIndex.of(circuit).netOf(name);
  if (net === undefined || !results.activity) {
    return ['–', '–'];
  }
  const probability = results.activity.netOnes[net] / results.outline.patterns;
  // A rare value is what makes a fault hard to detect, so it must not round to never.
  const digits = Math.min(probability, 1 - probability) < 0.001 && probability % 1 !== 0 ? 7 : 3;
  return [formatCount(results.activity.netToggles[net]), probability.toFixed(digits)].map((text) => markOld(text, old));
}

function undetectedOn(name: string, { circuit, undetected, old }: Dated): string {
  const net = NetlistIndex.of(circuit).netOf(name);
  const faults = undetected?.names.filter((_, fault) => undetected.nets[fault] === net) ?? [];
  return markOld(listSome(faults, 4) || 'none', old);
}
