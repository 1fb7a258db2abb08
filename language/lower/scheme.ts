import path from 'node:path';
import { metric } from '../../engine/flow/metrics.js';
import type { EmitKind, EmitPlan, SchemePlan } from '../../engine/flow/plan.js';
import { DEFAULT_EMIT, EMIT_KINDS } from '../../engine/flow/plan.js';
import * as ast from '../generated/ast.js';
import { fileOf, placeOf, resolvePath } from '../places.js';
import { either, unknownWord } from '../spelling.js';
import type { Lowering } from './lowering.js';
import { lowerRequirement } from './requirement.js';
import { inheritedItems, lowerTest } from './test.js';

export const EMIT_WORDS = [...EMIT_KINDS, 'nothing'];

export function lowerScheme(scheme: ast.Scheme, lowering: Lowering): SchemePlan | undefined {
  const test = lowerTest(scheme, lowering);
  const items = inheritedItems(scheme, lowering);
  const requirements = items.filter(ast.isRequireItem).flatMap((item) => lowerRequirement(item, lowering) ?? []);
  const emit = lowerEmit(scheme, items.findLast(ast.isEmitItem), lowering);
  for (const { metric: name, at, of } of requirements) {
    if (metric(name).unit === 'mW' && [test, of?.test].some((each) => each && !each.supply)) {
      const advice =
        "Declare 'supply core for CUT { voltage 1.1 V frequency 100 MHz }' and put 'supply core' in the scheme.";
      lowering.error(at, `Power in mW needs a supply. ${advice}`);
    }
  }
  return test && { name: scheme.name, at: placeOf(scheme, 'name'), test, requirements, emit };
}

function lowerEmit(scheme: ast.Scheme, item: ast.EmitItem | undefined, lowering: Lowering): EmitPlan {
  const beside = path.resolve(path.dirname(fileOf(scheme)), 'generated');
  if (!item) {
    return { kinds: DEFAULT_EMIT, folder: beside, at: placeOf(scheme, 'name') };
  }
  const folder = item.folder ? resolvePath(item.folder).path : beside;
  return { kinds: lowerKinds(item, lowering), folder, at: placeOf(item) };
}

function lowerKinds(item: ast.EmitItem, lowering: Lowering): EmitKind[] {
  item.kinds.forEach((word, index) => {
    const at = placeOf(item, 'kinds', index);
    if (!EMIT_WORDS.includes(word)) {
      lowering.report(
        unknownWord(at, word, EMIT_WORDS, `Bistro cannot emit '${word}'.`, `Write ${either(EMIT_WORDS)}.`),
      );
    } else if (word === 'nothing' && (item.kinds.length > 1 || item.folder)) {
      lowering.error(at, "'emit nothing' stands alone. Remove 'nothing', or the rest of the item.");
    }
  });
  return EMIT_KINDS.filter((kind) => item.kinds.includes(kind));
}
