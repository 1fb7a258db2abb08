import path from 'node:path';
import { AstUtils } from 'langium';
import type { Problem } from '../../engine/circuit/problem.js';
import type { Plan } from '../../engine/flow/plan.js';
import * as ast from '../generated/ast.js';
import type { Imports } from '../imports.js';
import { fileOf, placeOf } from '../places.js';
import { syntaxProblem } from '../syntax-errors.js';
import { DECLARATIONS, ITEMS } from '../vocabulary.js';
import { lowerCut } from './cut.js';
import { Lowering } from './lowering.js';
import { lowerRegister } from './register.js';
import { lowerScan } from './scan.js';
import { lowerScheme } from './scheme.js';
import { lowerSupply } from './supply.js';

export interface LoweredSpec {
  /** Missing where a problem is an error. */
  plan?: Plan;
  problems: Problem[];
}

/** Checks a spec and turns it into a plan. Of imported blocks, those that the spec uses are checked. */
export function lowerSpec(spec: ast.Spec, imports: Imports): LoweredSpec {
  const lowering = new Lowering(imports);
  const specs = imports.specsSeenFrom(spec);
  specs.forEach((each) => checkReadable(each, lowering));
  if (lowering.failed) {
    return { problems: lowering.problems };
  }
  const blocks = specs.toReversed().flatMap((each) => each.blocks);
  checkNames(blocks, lowering);
  blocks.forEach((block) => checkRepeats(block, lowering));
  spec.blocks.filter(ast.isRegister).forEach((register) => lowerRegister(register, lowering));
  spec.blocks.filter(ast.isSupply).forEach((supply) => lowerSupply(supply, lowering));
  const plan: Plan = {
    file: fileOf(spec),
    cuts: spec.blocks.filter(ast.isCut).map((cut) => lowerCut(cut, lowering)),
    scans: spec.blocks.filter(ast.isScan).flatMap((scan) => lowerScan(scan, lowering) ?? []),
    schemes: spec.blocks.filter(ast.isScheme).flatMap((scheme) => lowerScheme(scheme, lowering) ?? []),
  };
  const problems = lowering.problems.sort(inTextOrder);
  return lowering.failed ? { problems } : { plan, problems };
}

function checkReadable(spec: ast.Spec, lowering: Lowering): void {
  const problem = syntaxProblem(AstUtils.getDocument(spec));
  if (problem) {
    lowering.report(problem);
    return;
  }
  for (const line of spec.imports) {
    const imported = lowering.imports.open(line);
    if (typeof imported === 'string') {
      lowering.error(placeOf(line.file), imported);
    }
  }
}

/** Each kind of block has names of its own. Schemes become folders, which on some systems ignore case. */
function checkNames(blocks: ast.Block[], lowering: Lowering): void {
  const seen = new Map<string, ast.Block>();
  for (const block of blocks) {
    const { keyword } = DECLARATIONS[block.$type];
    const key = `${keyword} ${ast.isScheme(block) ? block.name.toLowerCase() : block.name}`;
    const first = seen.get(key);
    if (!first) {
      seen.set(key, block);
      continue;
    }
    const { file, line } = placeOf(first);
    const where = file === fileOf(block) ? `on line ${line}` : `in ${path.basename(file)}`;
    const note = first.name === block.name ? '' : ', and some systems would give the two one folder';
    lowering.error(
      placeOf(block, 'name'),
      `${keyword} '${first.name}' is already declared ${where}${note}. Rename one.`,
    );
  }
}

function checkRepeats(block: ast.Block, lowering: Lowering): void {
  const seen = new Set<string>();
  for (const item of block.items) {
    const { keyword, repeats } = ITEMS[item.$type];
    if (seen.has(keyword) && !repeats) {
      lowering.error(placeOf(item), `'${block.name}' already has its '${keyword}'. Remove one of the two.`);
    }
    seen.add(keyword);
  }
}

function inTextOrder({ at: a }: Problem, { at: b }: Problem): number {
  return a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column;
}
