import type { ChainPlan, ScanPlan } from '../../engine/flow/plan.js';
import * as ast from '../generated/ast.js';
import { placeOf } from '../places.js';
import { ITEMS } from '../vocabulary.js';
import { lowerCall } from './call.js';
import { lowerCut } from './cut.js';
import type { Lowering } from './lowering.js';
import { lowerName } from './lowering.js';
import { lowerInteger } from './numbers.js';

const MAX_CELLS = 10_000_000;

export function lowerScan(scan: ast.Scan, lowering: Lowering): ScanPlan | undefined {
  const cut = lowering.resolve(scan, scan.cut, 'Cut');
  const count = lowerSize(scan.items.find(ast.isCountItem), lowering);
  const length = lowerSize(scan.items.find(ast.isLengthItem), lowering);
  const chains = lowerChains(scan.items.filter(ast.isChainItem), lowering);
  const existing = scan.items.find(ast.isExistingItem);
  const other = existing && scan.items.find((item) => !ast.isExistingItem(item));
  if (other) {
    lowering.error(placeOf(other), "With 'existing' the netlist decides the chains. Remove this, or 'existing'.");
  }
  const orderItem = scan.items.find(ast.isOrderItem);
  const order = orderItem && lowerCall(orderItem.value, 'order', lowering);
  const choices = { count, length, chains, order, ...(existing && { existing: { at: placeOf(existing) } }) };
  return cut && { name: scan.name, at: placeOf(scan, 'name'), cut: lowerCut(cut, lowering), ...choices };
}

function lowerSize(item: ast.CountItem | ast.LengthItem | undefined, lowering: Lowering): ScanPlan['count'] {
  if (!item) {
    return undefined;
  }
  return {
    value: lowerInteger(item.value, ITEMS[item.$type].keyword, 1, MAX_CELLS, lowering),
    at: placeOf(item.value),
  };
}

function lowerChains(chains: ast.ChainItem[], lowering: Lowering): ChainPlan[] {
  const names = new Set<string>();
  return chains.map((chain) => {
    const at = placeOf(chain, 'name');
    if (names.has(chain.name)) {
      lowering.error(at, `Another chain is already named '${chain.name}'. Rename one.`);
    }
    if (chain.cells.length === 0) {
      lowering.error(at, `Chain '${chain.name}' has no cells. List some, or remove it.`);
    }
    names.add(chain.name);
    return { name: chain.name, at, cells: chain.cells.map(lowerName) };
  });
}
