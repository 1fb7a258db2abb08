/** The user's own placement and tiers, held against the netlist. */
import type { FileReference, Named } from '../circuit/cut-plan.js';
import type { Problem } from '../circuit/problem.js';
import { listSome, refuse } from '../circuit/problem.js';
import type { Point } from '../formats/def.js';
import { readDef } from '../formats/def.js';
import type { Instances } from './instances.js';
import type { Positions } from './min-cut.js';
import { TIER_NAMES } from './placement.js';

export interface LayoutFile extends FileReference {
  text: string;
}

/** One DEF for the whole chip, or one for each tier, the top one first. */
export function readPlacement(
  files: LayoutFile[],
  instances: Instances,
  problems: Problem[],
): { positions: Positions; tier?: Uint8Array } {
  const defs = files.map(({ text, path }) => readDef(text, path));
  const listed = defs.flatMap(({ components }, tier) => components.map((component) => ({ ...component, tier })));
  const matched = match(listed, instances, files, problems);
  const points = matched.map(
    ({ point, name, at }) => point ?? refuse(at, `'${name}' is not placed. Write the DEF after placement.`),
  );
  const extent = [...defs.flatMap(({ die }) => die), ...points];
  function across(axis: keyof Point): Float32Array {
    const least = extent.reduce((bound, point) => Math.min(bound, point[axis]), Infinity);
    const most = extent.reduce((bound, point) => Math.max(bound, point[axis]), -Infinity);
    return Float32Array.from(points, (point) => (most > least ? (point[axis] - least) / (most - least) : 0.5));
  }
  const positions = { x: across('x'), y: across('y') };
  return { positions, tier: files.length > 1 ? Uint8Array.from(matched, ({ tier }) => tier) : undefined };
}

/** A line `INSTANCE top` or `INSTANCE bottom` for each instance. `#` starts a comment. */
export function readTierList(file: LayoutFile, instances: Instances, problems: Problem[]): Uint8Array {
  const listed = file.text.split('\n').flatMap((line, index) => {
    const [name, word, ...rest] = line.replace(/(^|\s)#.*/, '').match(/\S+/g) ?? [];
    const at = { file: file.path, line: index + 1, column: 1 };
    if (name !== undefined && (!TIER_NAMES.includes(word) || rest.length > 0)) {
      refuse(at, `A line names an instance and its tier. Write '${name} top' or '${name} bottom'.`);
    }
    return name === undefined ? [] : [{ name, at, tier: TIER_NAMES.indexOf(word) }];
  });
  return Uint8Array.from(match(listed, instances, [file], problems), ({ tier }) => tier);
}

/** The entry of each instance. One too many is only a warning, since a layout has fillers and taps. */
function match<Entry extends Named>(
  entries: Entry[],
  { names }: Instances,
  files: LayoutFile[],
  problems: Problem[],
): Entry[] {
  const byName = new Map<string, Entry>();
  for (const entry of entries) {
    const first = byName.get(entry.name)?.at;
    if (first) {
      refuse(entry.at, `'${entry.name}' already stands on line ${first.line} of ${first.file}. Remove one of the two.`);
    }
    byName.set(entry.name, entry);
  }
  const known = new Set(names);
  const added = [...byName.keys()].filter((name) => !known.has(name));
  const missing = names.filter((name) => !byName.has(name));
  const extra = added.length > 0 ? [`The netlist has no ${listSome(added)}.`] : [];
  const { at } = files[0];
  if (missing.length > 0) {
    const cause = `This misses ${missing.length} of the netlist's ${names.length} instances: ${listSome(missing)}.`;
    refuse(at, [cause, ...extra, 'Give the layout of this very netlist.'].join(' '));
  }
  if (added.length > 0) {
    const message = `${extra[0]} What the layout adds, ${added.length} in all, is taken to draw no current.`;
    problems.push({ severity: 'warning', message, at });
  }
  return names.flatMap((name) => byName.get(name) ?? []);
}
