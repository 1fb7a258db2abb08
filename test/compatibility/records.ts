/** What released versions have printed and written, which every later one is held to. See docs/compatibility.md. */
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { portablePath } from '../../server/host/portable-path.js';
import { bistro } from '../support/command.js';
import { ROOT } from '../support/paths.js';
import { scratch } from '../support/scratch.js';

export const EXAMPLES = path.join(ROOT, 'examples');

/** Copies of the examples' folders as they were when recorded, with `NAME.json` beside each `NAME.bist`. */
export const FROZEN = path.join(import.meta.dirname, 'frozen');

/** What was stored from or for the frozen examples, and the records of the other commands. */
export const STORED = path.join(FROZEN, 'stored');

/** Under these keys a list may gain items. */
const GROWING_LISTS = ['problems', 'files', 'methods', 'parameters', 'modes', 'choices', 'assumed'];

/** Prose, which may be reworded. */
const WORDING = ['message', 'summary', 'help', 'citation', 'example'];

/** As `folder/name.bist`. */
export function specsIn(root: string) {
  const files = readdirSync(root, { recursive: true, encoding: 'utf8' });
  return files.filter((file) => file.endsWith('.bist')).map((file) => file.replaceAll(path.sep, '/'));
}

export function recordedSpecs() {
  return specsIn(FROZEN).filter((spec) => existsSync(recordFileOf(spec)));
}

export function unrecordedExamples() {
  const recorded = recordedSpecs().map((spec) => spec.replace(/\.\d+\//, '/'));
  return specsIn(EXAMPLES).filter((spec) => !recorded.includes(spec));
}

export function recordFileOf(frozenSpec: string) {
  return path.join(FROZEN, frozenSpec.replace(/\.bist$/, '.json'));
}

export function readRecord(file: string) {
  return JSON.parse(readFileSync(file, 'utf8'));
}

export function sourcesIn(folder: string) {
  const entries = readdirSync(folder, { withFileTypes: true });
  return entries.filter((entry) => entry.isFile() && !entry.name.endsWith('.json')).map(({ name }) => name);
}

/** Whether no file that both folders have differs between them. */
export function agree(folder: string, other: string) {
  const differs = (name: string) =>
    existsSync(path.join(other, name)) &&
    !readFileSync(path.join(folder, name)).equals(readFileSync(path.join(other, name)));
  return !sourcesIn(folder).some(differs);
}

/** Runs a spec in a copy of its folder. */
export function runSpec(file: string) {
  const folder = scratch();
  sourcesIn(path.dirname(file)).forEach((name) => cpSync(path.join(path.dirname(file), name), path.join(folder, name)));
  const run = bistro(folder, 'run', path.basename(file), '--json');
  assert.equal(run.status, 0, run.stderr);
  const files = run.json().schemes.flatMap((scheme) => scheme.files);
  const tops = files.filter((name) => /_(bist|cut|vias)\.v$/.test(name));
  const ports = Object.fromEntries(tops.map((name) => portsOf(path.join(folder, name))));
  return { ...run, folder, record: { output: lasting(run.stdout, folder), ports } };
}

/** Runs a command line in a copy of all that is frozen. */
export function runCommand(line: string) {
  const folder = scratch();
  cpSync(FROZEN, folder, { recursive: true });
  const { status, stdout } = bistro(folder, ...line.split(' '), '--json');
  return { status, output: lasting(stdout, folder) };
}

/** Fails where `now` has lost or changed anything that was recorded. It may have more fields. */
export function assertKeeps(now, recorded, where = '') {
  if (typeof recorded !== 'object' || recorded === null) {
    return assert.equal(now, recorded, `${where} was ${JSON.stringify(recorded)}, and is ${JSON.stringify(now)}.`);
  }
  assert.ok(now instanceof recorded.constructor, `${where} is lost.`);
  if (Array.isArray(recorded) && GROWING_LISTS.some((key) => where.endsWith(`.${key}`))) {
    const lost = recorded.filter((item) => !now.some((each) => keeps(each, item)));
    return assert.deepEqual(lost, [], `${where} has lost or changed ${JSON.stringify(lost)}.`);
  }
  if (Array.isArray(recorded)) {
    assert.equal(now.length, recorded.length, `${where} had ${recorded.length} items, and has ${now.length}.`);
  }
  Object.keys(recorded).forEach((key) => assertKeeps(now[key], recorded[key], `${where}.${key}`));
}

function keeps(now, recorded) {
  try {
    assertKeeps(now, recorded);
    return true;
  } catch {
    return false;
  }
}

/** The JSON without what is free to change: times, wording, and the folder that it ran in. */
function lasting(json: string, folder: string) {
  return JSON.parse(json, (key, value) => {
    if (typeof value !== 'string') {
      return key === 'seconds' ? undefined : value;
    }
    if (WORDING.includes(key)) {
      return '…';
    }
    return value.startsWith(folder) ? portablePath(folder, value) : value;
  });
}

/** The module that a file is named for, and its ports in order: `input [2:0] op`. */
function portsOf(file: string) {
  const module = path.basename(file, '.v');
  const [, header] = new RegExp(`^module ${module} \\(\\n([^]*?)\\n\\);`, 'm').exec(readFileSync(file, 'utf8'))!;
  const lines = header.split('\n').map((line) => line.replace(/\/\/.*|\b(wire|reg) |,/g, '').trim());
  return [module, lines.filter(Boolean)];
}
