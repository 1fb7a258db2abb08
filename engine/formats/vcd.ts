import type { Bit } from '../circuit/circuit.js';
import type { Place } from '../circuit/problem.js';
import { listSome, refuse, startOfFile } from '../circuit/problem.js';
import { quote, splitLines } from './text.js';

/** What the ports show just before each rising clock edge, from a reset on. The last port holds the lowest bits. */
export type Trace = { input: number; output: number; at: Place }[];

/** Signals by their names, with as many of their scopes as it takes to tell them apart. */
export interface Probes {
  clock: string;
  /** Without one, the file is a single run that starts just after a reset. */
  reset?: { name: string; active: Bit };
  inputs: string[];
  outputs: string[];
}

export interface Recording {
  traces: Trace[];
  /** Of each input and output. */
  widths: Map<string, number>;
}

interface Variable {
  path: string;
  code: string;
  width: number;
}

interface Token {
  text: string;
  at: Place;
}

/** Samples a value change dump. An unknown output counts as 0, and an unknown input ends its run. */
export function readVcd(text: string, file: string, probes: Probes): Recording {
  const tokens = tokensOf(text, file);
  const start = startOfFile(file);
  const variables = readDefinitions(tokens, start);
  const find = (name: string): Variable => findVariable(variables, name, start);
  const [clock, inputs, outputs] = [find(probes.clock), probes.inputs.map(find), probes.outputs.map(find)];
  const reset = probes.reset && { code: find(probes.reset.name).code, idle: String(1 - probes.reset.active) };

  const traces: Trace[] = [];
  let trace: Trace | undefined = reset ? undefined : [];
  for (const { values, at } of risingEdges(tokens, clock.code)) {
    const bits = (ports: Variable[]): string =>
      ports.map(({ code, width }) => extended(values.get(code), width)).join('');
    if (reset && values.get(reset.code) !== reset.idle) {
      trace = /^[01]$/.test(values.get(reset.code) ?? '') ? [] : undefined;
    } else if (/[^01]/.test(bits(inputs))) {
      trace = undefined;
    } else if (trace) {
      const output = parseInt(`0${bits(outputs).replace(/[^1]/g, '0')}`, 2);
      if (trace.push({ input: parseInt(`0${bits(inputs)}`, 2), output, at }) === 1) {
        traces.push(trace);
      }
    }
  }
  if (traces.length === 0) {
    refuse(
      start,
      `No rising edge of ${probes.clock} follows a reset with all inputs known. Check the clock and the reset's level.`,
    );
  }
  const widths = new Map([...probes.inputs, ...probes.outputs].map((name) => [name, find(name).width]));
  return { traces, widths };
}

function* tokensOf(text: string, file: string): Generator<Token, undefined> {
  for (const [index, line] of splitLines(text).entries()) {
    for (const word of line.matchAll(/\S+/g)) {
      yield { text: word[0], at: { file, line: index + 1, column: word.index + 1 } };
    }
  }
}

function readDefinitions(tokens: Iterator<Token, undefined>, start: Place): Variable[] {
  const variables: Variable[] = [];
  const scopes: string[] = [];
  for (let { value: token } = tokens.next(); token?.text.startsWith('$'); token = tokens.next().value) {
    const words = wordsUpToEnd(tokens);
    if (token.text === '$enddefinitions') {
      return variables;
    }
    if (token.text === '$scope') {
      scopes.push(words[1]);
    } else if (token.text === '$upscope') {
      scopes.pop();
    } else if (token.text === '$var') {
      const [, width, code, name] = words;
      if (!name || !/^[1-9]\d{0,5}$/.test(width)) {
        refuse(token.at, 'A $var needs a type, a width, a code and a name. Record the trace again.');
      }
      variables.push({ path: [...scopes, name.replace(/\[\d+:\d+\]$/, '')].join('.'), code, width: Number(width) });
    }
  }
  return refuse(start, 'This is not a value change dump: its header does not reach $enddefinitions. Name a VCD file.');
}

function wordsUpToEnd(tokens: Iterator<Token, undefined>): string[] {
  const words: string[] = [];
  for (let token = tokens.next().value; token && token.text !== '$end'; token = tokens.next().value) {
    words.push(token.text);
  }
  return words;
}

/** Of several signals with the name, the one in the outermost scope. */
function findVariable(variables: Variable[], name: string, at: Place): Variable {
  const depthOf = ({ path }: Variable): number => path.split('.').length;
  const [first, ...others] = variables
    .filter(({ path }) => `.${path}`.endsWith(`.${name}`))
    .sort((a, b) => depthOf(a) - depthOf(b));
  if (!first) {
    refuse(at, `The trace has no signal ${name}. Name one of ${listSome(variables.map(({ path }) => path))}.`);
  }
  const rival = others.find((other) => depthOf(other) === depthOf(first) && other.code !== first.code);
  if (rival) {
    refuse(at, `${name} may be ${first.path} or ${rival.path}. Name it with its scope.`);
  }
  return first;
}

/** The values as they stood before each time at which the clock rises, since changes at that time are its effects. */
function* risingEdges(
  tokens: Iterator<Token, undefined>,
  clock: string,
): Generator<{ values: Map<string, string>; at: Place }> {
  const values = new Map<string, string>();
  const changes = new Map<string, string>();
  for (let token = tokens.next().value; token; token = tokens.next().value) {
    const { text, at } = token;
    if (text.startsWith('#')) {
      changes.forEach((value, code) => values.set(code, value));
      changes.clear();
    } else if (text === '$comment') {
      wordsUpToEnd(tokens);
    } else if (/^[01xzbrs]/i.test(text)) {
      const [value, code] = /^[brs]/i.test(text)
        ? [text.slice(1), tokens.next().value?.text ?? '']
        : [text[0], text.slice(1)];
      if (code === clock && value === '1' && (changes.get(clock) ?? values.get(clock)) === '0') {
        yield { values, at };
      }
      changes.set(code, value);
    } else if (!text.startsWith('$')) {
      refuse(at, `${quote(text)} is neither a time nor a value change. Record the trace again.`);
    }
  }
}

/** A dump leaves out leading zeros. */
function extended(value = 'x', width: number): string {
  return value.padStart(width, value[0] === '1' ? '0' : value[0]).slice(-width);
}
