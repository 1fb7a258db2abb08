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
  const corners = defs.flatMap(({ die }) => die);
  const isOffDie = offDie(corners);
  const strays = matched.filter((_, index) => isOffDie(points[index]));
  if (strays.length > 0) {
    const cause = `DIEAREA does not hold ${listSome(strays.map(({ name }) => name))}.`;
    const message = `${cause} The mesh is stretched over every instance, which changes the droop.`;
    problems.push({ severity: 'warning', message, at: strays[0].at });
  }
  function across(axis: keyof Point): Float32Array {
    const [least, most] = spanOf([...corners, ...points], axis);
    return Float32Array.from(points, (point) => (most > least ? (point[axis] - least) / (most - least) : 0.5));
  }
  const positions = { x: across('x'), y: across('y') };
  return { positions, tier: files.length > 1 ? Uint8Array.from(matched, ({ tier }) => tier) : undefined };
}

function offDie(corners: Point[]): (point: Point) => boolean {
  const [[left, right], [low, high]] = [spanOf(corners, 'x'), spanOf(corners, 'y')];
  return ({ x, y }) => corners.length > 0 && (x < left || x > right || y < low || y > high);
}

function spanOf(points: Point[], axis: keyof Point): [number, number] {
  return [
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
  ];
}

/** A line `INSTANCE top` or `INSTANCE bottom` for each instance. `#` starts a comment. */
export function readTierList(file: LayoutFile, instances: Instances, problems: Problem[]): Uint8Array {
  const known = new Set(instances.names);
  const listed = file.text.split('\n').flatMap((line, index) => {
    const words = line.replace(/(^|\s)#.*/, '').match(/\S+/g);
    if (!words) {
      return [];
    }
    const at = { file: file.path, line: index + 1, column: 1 };
    const tier = words.length === 2 ? TIER_NAMES.indexOf(words[1].toLowerCase()) : -1;
    // A name may be escaped as in Verilog or in a DEF.
    const name = known.has(words[0]) ? words[0] : words[0].replaceAll('\\', '');
    if (tier < 0) {
      const example = known.has(name) ? name : instances.names[0];
      refuse(at, `A line names an instance and its tier, as in '${example} top' or '${example} bottom'.`);
    }
    return [{ name, at, tier }];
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
  const extra = added.length > 0 ? [`The netlist's logic has no instance ${listSome(added)}.`] : [];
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
