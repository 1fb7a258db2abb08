import path from 'node:path';
import { metric } from '../../engine/flow/metrics.js';
import type { EmitKind, EmitPlan, SchemePlan, TestPlan } from '../../engine/flow/plan.js';
import { DEFAULT_EMIT, EMIT_KINDS } from '../../engine/flow/plan.js';
import { findMethod, METHODS } from '../../engine/methods/registry.js';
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
  const emit = lowerEmit(scheme, items.findLast(ast.isEmitItem), accessKinds(test), lowering);
  for (const { metric: name, at, of } of requirements) {
    if (metric(name).unit === 'mW' && [test, of?.test].some((each) => each && !each.supply)) {
      const advice =
        "Declare 'supply core for CUT { voltage 1.1 V frequency 100 MHz }' and put 'supply core' in the scheme.";
      lowering.error(at, `Power in mW needs a supply. ${advice}`);
    }
  }
  return test && { name: scheme.name, at: placeOf(scheme, 'name'), test, requirements, emit };
}

/** The files that go with a scheme's access port. */
function accessKinds(test: TestPlan | undefined): EmitKind[] {
  const method = findMethod(test?.access?.method ?? '');
  return EMIT_KINDS.filter((kind) => method?.slot === 'access' && kind in method.files);
}

function lowerEmit(
  scheme: ast.Scheme,
  item: ast.EmitItem | undefined,
  ofPort: EmitKind[],
  lowering: Lowering,
): EmitPlan {
  const beside = path.resolve(path.dirname(fileOf(scheme)), 'generated');
  if (!item) {
    return { kinds: [...DEFAULT_EMIT, ...ofPort], folder: beside, at: placeOf(scheme, 'name') };
  }
  const folder = item.folder ? resolvePath(item.folder).path : beside;
  return { kinds: lowerKinds(item, ofPort, lowering), folder, at: placeOf(item) };
}

function lowerKinds(item: ast.EmitItem, ofPort: string[], lowering: Lowering): EmitKind[] {
  item.kinds.forEach((word, index) => {
    const at = placeOf(item, 'kinds', index);
    const port = METHODS.find((method) => method.slot === 'access' && word in method.files);
    if (port && !ofPort.includes(word)) {
      lowering.error(at, `'${word}' goes with an access port. Add 'access ${port.example}' to the scheme.`);
    } else if (!EMIT_WORDS.includes(word)) {
      lowering.report(
        unknownWord(at, word, EMIT_WORDS, `Bistro cannot emit '${word}'.`, `Write ${either(EMIT_WORDS)}.`),
      );
    } else if (word === 'nothing' && (item.kinds.length > 1 || item.folder)) {
      lowering.error(at, "'emit nothing' stands alone. Remove 'nothing', or the rest of the item.");
    }
  });
  return EMIT_KINDS.filter((kind) => item.kinds.includes(kind));
}
