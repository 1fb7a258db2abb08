/** The requirements as JUnit XML, for a CI server. It holds no times, so equal runs give equal bytes. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Place } from '../engine/circuit/problem.js';
import { describeProblem, InputError, messageOf, refuse } from '../engine/circuit/problem.js';
import type { Verdict } from '../engine/flow/requirements.js';
import { fileNamed } from '../server/host/read-text.js';
import { writeNamedFile } from '../server/host/write-files.js';
import { makeFolderFor } from './options.js';
import { shownPath } from './output.js';
import type { SchemeRun } from './scheme-runs.js';

interface Suite {
  name: string;
  cases: Case[];
}

interface Case {
  name: string;
  at?: Place;
  outcome: 'passed' | 'failure' | 'error' | 'skipped';
  message: string;
  properties?: Attributes;
}

type Attributes = Record<string, string | number | undefined>;

const FLAG = '--junit';

/** A suite for each scheme, and a case for each of its requirements. */
export function writeJunit(file: string, spec: string, runs: SchemeRun[]): Promise<void> {
  const suites = runs.map(({ scheme, requirements }) => ({
    name: `${path.parse(spec).name}.${scheme.name}`,
    cases: requirements.map(({ requirement: { text, at, metric }, verdict }): Case => ({
      name: text,
      at,
      outcome: outcomeOf(verdict),
      message: verdict.message,
      properties: { metric, value: verdict.value, limit: verdict.limit },
    })),
  }));
  return write(file, suites);
}

/** A sample that meets a requirement proves nothing, so it is no pass. */
function outcomeOf({ met, unproved }: Verdict): Case['outcome'] {
  if (!met) {
    return 'failure';
  }
  return unproved ? 'skipped' : 'passed';
}

/** Replaces the file of an earlier run at once, so that a run which is killed leaves no stale pass. */
export async function beginJunit(file: string | undefined): Promise<void> {
  if (file !== undefined && kindOf(file) !== 'stream') {
    await writeErrors(file, [{ name: 'run', outcome: 'error', message: 'Bistro was stopped before it had finished.' }]);
  }
}

/** Says why a command failed, in the file that its arguments name. They are searched here, as they may not parse. */
export async function writeJunitFailure(args: string[], error: unknown): Promise<void> {
  const file = fileNamedIn(args);
  if (file !== undefined) {
    // Where the file cannot be written, that is the failure, and it has been reported.
    await writeErrors(file, casesOf(error)).catch(() => undefined);
  }
}

function fileNamedIn(args: string[]): string | undefined {
  const words = args.flatMap((arg) => (arg.startsWith(`${FLAG}=`) ? [FLAG, arg.slice(FLAG.length + 1)] : arg));
  return words.includes(FLAG) ? words.at(words.lastIndexOf(FLAG) + 1) : undefined;
}

function casesOf(error: unknown): Case[] {
  if (!(error instanceof InputError)) {
    return [{ name: 'run', outcome: 'error', message: messageOf(error) }];
  }
  const errors = error.problems.filter(({ severity }) => severity === 'error');
  return errors.map(({ at, message }, index) => ({ name: `bad input ${index + 1}`, at, outcome: 'error', message }));
}

function writeErrors(file: string, cases: Case[]): Promise<void> {
  return write(file, [{ name: 'bistro', cases }]);
}

async function write(file: string, suites: Suite[]): Promise<void> {
  const { at } = fileNamed(file);
  if (kindOf(at.file) === 'other') {
    refuse(at, 'This is not JUnit XML, so it is not overwritten. Name another with --junit.');
  }
  if (!existsSync(file)) {
    makeFolderFor(file);
  }
  const all = suites.flatMap(({ cases }) => cases);
  const lines = element('testsuites', { name: 'bistro', ...countsOf(all) }, suites.flatMap(suiteXml));
  await writeNamedFile(file, ['<?xml version="1.0" encoding="UTF-8"?>\n', `${lines.join('\n')}\n`], at);
}

/** A name is `free` if it holds nothing, or JUnit XML. A `stream` is a pipe or a device. */
function kindOf(file: string): 'free' | 'stream' | 'other' {
  try {
    const stats = statSync(file);
    if (!stats.isFile()) {
      return stats.isDirectory() ? 'other' : 'stream';
    }
    return stats.size === 0 || readFileSync(file).subarray(0, 1024).includes('<testsuite') ? 'free' : 'other';
  } catch (error) {
    // If it is missing for a bad reason, writing will say which.
    return (error as NodeJS.ErrnoException).syscall === 'stat' ? 'free' : 'other';
  }
}

function suiteXml({ name, cases }: Suite): string[] {
  const inner = cases.flatMap((each) => caseXml(name, each));
  return element('testsuite', { name, ...countsOf(cases) }, inner);
}

function countsOf(cases: Case[]): Attributes {
  const count = (wanted: Case['outcome']): number => cases.filter(({ outcome }) => outcome === wanted).length;
  return { tests: cases.length, failures: count('failure'), errors: count('error') };
}

function caseXml(classname: string, { name, at, outcome, message, properties = {} }: Case): string[] {
  const place = at && { ...at, file: shownPath(at.file).replaceAll(path.sep, '/') };
  const text = escape(place ? describeProblem({ severity: 'error', at: place, message }) : message);
  const listed = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : element('property', { name: key, value }),
  );
  return element('testcase', { classname, name, file: place?.file, line: place?.line }, [
    ...(listed.length > 0 ? element('properties', {}, listed) : []),
    outcome === 'passed' ? `<system-out>${text}</system-out>` : `<${tag(outcome, { message })}>${text}</${outcome}>`,
  ]);
}

function element(name: string, attributes: Attributes, inner: string[] = []): string[] {
  const opening = tag(name, attributes);
  return inner.length > 0 ? [`<${opening}>`, ...inner.map((line) => `  ${line}`), `</${name}>`] : [`<${opening}/>`];
}

function tag(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return [name, ...given.map(([key, value]) => `${key}="${escape(String(value))}"`)].join(' ');
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** XML cannot hold most control characters, even escaped. */
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

function escape(text: string): string {
  return text
    .replace(NOT_XML, '\uFFFD')
    .replace(/[&<>"\t\n\r]/g, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
}
