import path from 'node:path';
import { URI } from 'langium';
import type { MarkupContent } from 'vscode-languageserver';
import { placeOf } from '../../engine/circuit/circuit.js';
import { nameAt } from '../../engine/circuit/name-list.js';
import { listSome } from '../../engine/circuit/problem.js';
import { formatCount } from '../../engine/circuit/wording.js';
import type { CircuitSummary } from '../../engine/flow/circuit-summary.js';
import type { UndetectedFaults } from '../../engine/flow/findings.js';
import type { Dated, LiveScheme } from '../live/live-scheme.js';
import { NetlistIndex } from '../live/netlist-index.js';
import type { Session } from '../live/session.js';
import type { SignalQuery } from '../protocol.js';
import { markOld, markSampled } from './figures.js';
import { codeBlock, literal, markdown, table } from './markdown.js';

export function cutHelp(name: string, circuit: CircuitSummary, users: LiveScheme[]): MarkupContent {
  const { inputs, outputs, flipFlops, gates } = circuit.sizes;
  const sizes = { inputs, outputs, 'flip-flops': flipFlops, gates };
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
    `**${literal(name)}**: ${literal(`${netlist.roleOf(name, net)}, ${path.basename(file)}:${line}`)}`,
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
  return circuit && word ? signalHelp(word.replace(/^\\/, ''), new NetlistIndex(circuit), users)?.value : undefined;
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
  const net = new NetlistIndex(circuit).netOf(name);
  if (net === undefined || !results.activity) {
    return ['–', '–'];
  }
  const probability = results.activity.netOnes[net] / results.outline.patterns;
  // A rare value is what makes a fault hard to detect, so it must not round to never.
  const digits = Math.min(probability, 1 - probability) < 0.001 && probability % 1 !== 0 ? 7 : 3;
  return [formatCount(results.activity.netToggles[net]), probability.toFixed(digits)].map((text) =>
    markOld(markSampled(text, results.activity), old),
  );
}

function undetectedOn(name: string, { circuit, undetected, old }: Dated): string {
  const net = new NetlistIndex(circuit).netOf(name);
  const faults = undetected && net !== undefined ? namesOn(undetected, net) : [];
  return markOld(listSome(faults, 4) || 'none', old);
}

function namesOn({ names, nets }: UndetectedFaults, net: number): string[] {
  const found: string[] = [];
  for (let fault = nets.indexOf(net); fault >= 0; fault = nets.indexOf(net, fault + 1)) {
    found.push(nameAt(names, fault));
  }
  return found;
}
