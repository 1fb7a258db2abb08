/** What the readers of STIL share: opening a file, and matching its signals with a circuit's ports. */
import { portBitName } from '../../circuit/builder.js';
import type { Circuit } from '../../circuit/circuit.js';
import { listSome, refuse, startOfFile } from '../../circuit/problem.js';
import { quote } from '../text.js';
import { stilName } from './chains.js';
import { Signals, type Meaning } from './signals.js';
import { parseStatements, type Statement, withKeyword } from './statements.js';

export function openStil(text: string, file: string): { statements: Statement[]; signals: Signals } {
  const statements = parseStatements(text, file);
  if (statements[0]?.words[0] !== 'STIL') {
    refuse(startOfFile(file), 'A STIL file starts with "STIL 1.0;". Is this one?');
  }
  checkBlocks(statements);
  return { statements, signals: new Signals(statements) };
}

/** Those that carry patterns, and those that say nothing about their logic. */
const BLOCKS = `STIL Header Signals SignalGroups ScanStructures Timing Spec Selector PatternBurst PatternExec Procedures
  MacroDefs Pattern Include UserKeywords UserFunctions Environment Variables Pragma DCLevels DCSets DCSequence`.split(
  /\s+/,
);

function checkBlocks(statements: Statement[]): void {
  const known = new Set([...BLOCKS, ...withKeyword(statements, 'UserKeywords').flatMap(({ words }) => words)]);
  const unknown = statements.find(({ words }) => !known.has(words[0]));
  if (unknown) {
    refuse(
      unknown.at,
      `${quote(unknown.words.join(' '))} starts no block of STIL. Correct it, or list it under UserKeywords.`,
    );
  }
}

export const BITS: Record<Meaning, string> = { 0: '0', 1: '1', L: 'X', H: 'X', P: 'X', X: 'X' };
export const EXPECTED: Record<Meaning, string> = { 0: 'X', 1: 'X', L: '0', H: '1', P: 'X', X: 'X' };

/** The signal of a port bit. Bistro renames a port that is called like one of its own. */
export function signalNamed(name: string, signals: Signals): string {
  return signals.places.has(`user_${name}`) && /^(user_)*bist_/.test(name) ? `user_${name}` : stilName(name);
}

/** The ports that Bistro adds to a CUT. Its own STIL drives them, and replays on the netlist that lacks them. */
const TEST_PORT = /^bist_(clock|test|hold|clear|scan_enable|scan_(in|out)\[\d+\])$/;

export function checkPorts(circuit: Circuit, signals: Signals, scanSignals: Iterable<string> = []): void {
  const inputs = circuit.ports
    .filter(({ direction }) => direction === 'input')
    .flatMap((port) => port.nets.map((_, bit) => portBitName(port, bit)));
  const ports = [...inputs, ...circuit.outputs.map(({ name }) => name)];
  const known = new Set([...ports.map((name) => signalNamed(name, signals)), ...scanSignals]);
  const strangers = [...signals.places].filter(([name]) => !known.has(name) && !TEST_PORT.test(name));
  if (strangers.length > 0) {
    const names = listSome(strangers.map(([name]) => name));
    refuse(strangers[0][1], `${circuit.name} has no port ${names}. Are the patterns for this netlist?`);
  }
}
