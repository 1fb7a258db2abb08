import type { CutPlan } from '../../engine/circuit/cut-plan.js';
import { sharedPlan } from '../../engine/circuit/side-by-side.js';
import type { TestPlan, TestPointPlan } from '../../engine/flow/plan.js';
import { MAX_PATTERNS } from '../../engine/flow/plan.js';
import type { Call } from '../../engine/methods/declaration.js';
import * as ast from '../generated/ast.js';
import { placeOf } from '../places.js';
import { lowerCall, lowerGenerator } from './call.js';
import { lowerCut } from './cut.js';
import type { Lowering } from './lowering.js';
import { lowerName } from './lowering.js';
import { lowerInteger } from './numbers.js';
import { lowerRegister } from './register.js';
import { lowerScan } from './scan.js';
import { lowerSupply } from './supply.js';

/** What a scheme tests and how. Under `extends`, an item replaces its parent's. */
export function lowerTest(scheme: ast.Scheme, lowering: Lowering): TestPlan | undefined {
  const items = inheritedItems(scheme, lowering);
  const generator = items.findLast(ast.isGeneratorItem);
  const compactor = items.findLast(ast.isCompactorItem);
  const misr = compactor && lowering.resolve(compactor, compactor.misr, 'Misr');
  const patterns = items.findLast(ast.isPatternsItem)?.value;
  const faults = items.findLast(ast.isFaultsItem);
  const start = items.findLast(ast.isStartItem);
  const topoff = items.findLast(ast.isTopoffItem);
  const testPoints = items.findLast(ast.isTestPointsItem);
  const access = items.findLast(ast.isAccessItem);
  const choices = {
    generator: generator && lowerGenerator(generator.value, lowering),
    compactor: misr && lowerRegister(misr, lowering),
    patterns: patterns && {
      count: lowerInteger(patterns, 'patterns', items.some(ast.isTopoffItem) ? 0 : 1, MAX_PATTERNS, lowering),
      at: placeOf(patterns),
    },
    faults: faults && lowerCall(faults.value, 'faults', lowering),
    ...(start && { start: { value: start.value, at: placeOf(start) } }),
    topoff: topoff && lowerCall(topoff.value, 'topoff', lowering),
    access: access && lowerCall(access.value, 'access', lowering),
    ...(items.some((item) => ast.isRequireItem(item) && item.metric === 'masked') && { findsMasked: true }),
    testPoints: testPoints && lowerTestPoints(testPoints, lowering),
    ...lowerExtras(items.filter(ast.isExtraItem), lowering),
  };
  const circuit = lowerCircuit(scheme, items, lowering);
  const supply = circuit && lowerUsedSupply(items.findLast(ast.isUseSupplyItem), circuit.cut.name, lowering);
  return circuit && { ...circuit, ...choices, ...(supply && { supply }) };
}

function lowerUsedSupply(item: ast.UseSupplyItem | undefined, cut: string, lowering: Lowering): TestPlan['supply'] {
  const supply = item && lowering.resolve(item, item.supply, 'Supply');
  if (supply?.cut.ref && supply.cut.ref.name !== cut && item) {
    const cause = `The supply '${supply.name}' is for '${supply.cut.ref.name}', but this scheme tests '${cut}'.`;
    lowering.error(placeOf(item, 'supply'), `${cause} Give it a supply block for '${cut}'.`);
  }
  return supply && lowerSupply(supply, lowering);
}

/** A call replaces the parent's call of the same method. */
function lowerExtras(items: ast.ExtraItem[], lowering: Lowering): Pick<TestPlan, 'extras'> {
  const latest = new Map<string, { item: ast.ExtraItem; call: Call }>();
  for (const item of items) {
    const call = lowerCall(item.value, 'extra', lowering);
    if (call && latest.get(call.method)?.item.$container === item.$container) {
      lowering.error(call.at, `'${item.$container.name}' already has its '${call.method}'. Remove one of the two.`);
    } else if (call) {
      latest.set(call.method, { item, call });
    }
  }
  return latest.size > 0 ? { extras: [...latest.values()].map(({ call }) => call) } : {};
}

function lowerTestPoints(item: ast.TestPointsItem, lowering: Lowering): TestPlan['testPoints'] {
  if (item.value) {
    return lowerCall(item.value, 'testpoints', lowering);
  }
  const points = item.points.map(({ net, value }): TestPointPlan => {
    const forces = value && lowerInteger(value, 'The value that a control point forces', 0, 1, lowering);
    return { ...lowerName(net), forces: forces as 0 | 1 | undefined };
  });
  return { points, at: placeOf(item) };
}

/** The items of a scheme and of all that it extends, the oldest first. */
export function inheritedItems(scheme: ast.Scheme, lowering: Lowering): ast.SchemeItem[] {
  const line = [scheme];
  for (let child = scheme; child.parent;) {
    const parent = lowering.resolve(child, child.parent, 'Scheme');
    if (parent === scheme) {
      const circle = [...line, scheme].map((member) => member.name).join(' extends ');
      lowering.error(placeOf(scheme, 'parent'), `A scheme cannot extend itself: ${circle}. Break the circle.`);
    }
    if (!parent || line.includes(parent)) {
      break;
    }
    line.push(parent);
    child = parent;
  }
  return line.reverse().flatMap((member) => member.items);
}

/** Chains know their CUT, so a scheme with `scan` may leave `cut` out. */
function lowerCircuit(
  scheme: ast.Scheme,
  items: ast.SchemeItem[],
  lowering: Lowering,
): Pick<TestPlan, 'cut' | 'scan'> | undefined {
  const cutItem = items.findLast(ast.isUseCutItem);
  const scanItem = items.findLast(ast.isUseScanItem);
  const scan = scanItem && lowering.resolve(scanItem, scanItem.scan, 'Scan');
  const cut = cutItem ? lowering.resolve(cutItem, cutItem.cut, 'Cut') : scan?.cut.ref;
  if (!cutItem && !scanItem && (!scheme.parent || scheme.parent.ref)) {
    const known = lowering.imports.blocksSeenFrom(scheme).find(ast.isCut);
    const at = placeOf(scheme, 'name');
    const item = `cut ${known?.name ?? 'NAME'}`;
    const fix = known && { kind: 'items' as const, title: `Add ${item}`, block: at, remove: [], items: [item] };
    lowering.error(at, `'${scheme.name}' does not say what it tests. Add: ${item}`, fix);
  }
  if (cut && scan?.cut.ref && scan.cut.ref !== cut) {
    const at = scanItem?.$container === scheme ? placeOf(scanItem, 'scan') : placeOf(scheme, 'name');
    const cause = `The chains '${scan.name}' are for '${scan.cut.ref.name}', but '${scheme.name}' tests '${cut.name}'.`;
    lowering.error(at, `${cause} Give it a scan block for '${cut.name}'.`);
  }
  return (
    cut && {
      cut: lowerTested(cut, cutItem?.others ?? [], scan !== undefined, lowering),
      scan: scan && lowerScan(scan, lowering),
    }
  );
}

function lowerTested(first: ast.Cut, others: ast.SharingCut[], hasScan: boolean, lowering: Lowering): CutPlan {
  const cuts = [first];
  for (const other of others) {
    const cut = lowering.resolve(other, other.cut, 'Cut');
    if (cut && cuts.includes(cut)) {
      lowering.error(
        placeOf(other),
        `'${cut.name}' is listed twice. For a second instance, declare a second cut block.`,
      );
    } else if (cut) {
      cuts.push(cut);
    }
  }
  const members = cuts
    .map((cut) => lowerCut(cut, lowering))
    .map((plan) => (plan.models && !hasScan ? { ...plan, runsThroughModels: true } : plan));
  return members.length > 1 ? sharedPlan(members) : members[0];
}
