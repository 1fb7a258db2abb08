import { MOST_NETS } from '../../circuit/builder.js';
import type { Named } from '../../circuit/cut-plan.js';
import { listSome, refuse, startOfFile, type Place } from '../../circuit/problem.js';
import { baseName } from '../text.js';
import type { Module } from './module.js';
import { MOST_NESTING } from './syntax.js';

/** The module that the user names, or else the one that no other instantiates. */
export function chooseTop(modules: Module[], file: string, top: Named | undefined): Module {
  const start = startOfFile(file);
  if (modules.length === 0) {
    refuse(start, 'The file holds no module. Name a Verilog, .bench or BLIF netlist.');
  }
  // A module without ports is a testbench, so what it instantiates may still be the top.
  const used = new Set(modules.flatMap(({ hasPorts, uses }) => (hasPorts ? [...uses.keys()] : [])));
  const roots = modules.filter((module) => !used.has(module.name));
  if (top) {
    const names = listSome([...new Set([...roots, ...modules])].map(({ name }) => name));
    return (
      modules.find(({ name }) => name === top.name) ??
      refuse(top.at, `There is no module ${top.name}. Name one of ${names}.`)
    );
  }
  const preferences: ((module: Module) => boolean)[] = [
    ({ hasPorts }) => hasPorts,
    ({ items, behavioural }) => items.length > 0 || behavioural !== undefined,
    ({ attributes }) => /\btop\s*=/.test(attributes),
    ({ name }) => name === baseName(file),
    ({ at }) => at.file === file,
  ];
  const best = preferences.reduce((left, prefers) => (left.some(prefers) ? left.filter(prefers) : left), roots);
  if (best.length > 1) {
    const names = listSome(best.map(({ name }) => name));
    refuse(best[0].at, `Any of ${names} could be the top module. Choose one: top NAME in the cut, or --top NAME.`);
  }
  return best[0] ?? modules[0];
}

/** Refuses, before anything is flattened, a hierarchy that is endless or would outgrow the limits. */
export function checkHierarchy(top: Module, find: (name: string) => Module | undefined): void {
  const sizes = new Map<Module, number>();
  const measure = (module: Module, path: Module[]): number => {
    let size = module.items.length;
    for (const [type, count] of module.behavioural ? [] : module.uses) {
      const inner = find(type);
      const at = (): Place =>
        module.items.toArray().find((item) => item.kind === 'instance' && item.type === type)?.at ?? module.at;
      if (inner && path.includes(inner)) {
        const loop = [...path.slice(path.indexOf(inner)), inner].map(({ name }) => name);
        refuse(
          at(),
          `Module ${type} instantiates itself: ${loop.join(' → ')}. Remove the instance that closes the circle.`,
        );
      }
      if (inner && path.length > MOST_NESTING) {
        refuse(at(), `Modules nest more than ${MOST_NESTING} deep. Flatten the netlist.`);
      }
      size += inner ? count * (sizes.get(inner) ?? measure(inner, [...path, inner])) : 0;
    }
    if (size > MOST_NETS) {
      refuse(module.at, `${module.name} flattens to more than ${MOST_NETS} gates. Test its blocks one at a time.`);
    }
    sizes.set(module, size);
    return size;
  };
  measure(top, [top]);
}
