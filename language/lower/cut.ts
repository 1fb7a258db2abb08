import type { ConstraintPlan, CutPlan, ResetPlan } from '../../engine/circuit/cut-plan.js';
import * as ast from '../generated/ast.js';
import { placeOf, resolvePath } from '../places.js';
import { changeTo } from '../spelling.js';
import type { Lowering } from './lowering.js';
import { lowerName } from './lowering.js';

export function lowerCut(cut: ast.Cut, lowering: Lowering): CutPlan {
  const top = cut.items.find(ast.isTopItem);
  if (cut.netlist?.text === '') {
    lowering.error(placeOf(cut.netlist), 'The path is empty. Name a netlist file, as in: from "alu.v"');
  }
  const constraints = cut.items
    .filter(ast.isConstrainItem)
    .flatMap((item) => item.constraints.map((constraint) => lowerConstraint(constraint, lowering)));
  return {
    name: cut.name,
    at: placeOf(cut, 'name'),
    ...lowerOrigin(cut, lowering),
    top: top && lowerName(top.module),
    clocks: cut.items.filter(ast.isClockItem).flatMap((item) => item.signals.map(lowerName)),
    resets: cut.items.filter(ast.isResetItem).flatMap((item) => lowerResets(item, lowering)),
    ...lowerSources(cut),
    ...(constraints.length > 0 && { constraints }),
  };
}

/** A block has a netlist or describes a core, and each kind has items that the other cannot use. */
function lowerOrigin(cut: ast.Cut, lowering: Lowering): Pick<CutPlan, 'netlist' | 'core' | 'sequences'> {
  const file = cut.items.find(ast.isSequencesItem)?.file;
  const sequences = file && { sequences: resolvePath(file) };
  const coreItems = cut.items.filter(
    (item) => ast.isModuleItem(item) || ast.isInputsItem(item) || ast.isOutputsItem(item),
  );
  if (cut.netlist) {
    coreItems.forEach((item) =>
      lowering.error(placeOf(item), "The netlist says this itself. Remove the item, or 'from'."),
    );
    return { netlist: resolvePath(cut.netlist), ...sequences };
  }
  const at = placeOf(cut, 'name');
  const inputs = cut.items.filter(ast.isInputsItem).flatMap((item) => item.signals.map(lowerName));
  const outputs = cut.items.filter(ast.isOutputsItem).flatMap((item) => item.signals.map(lowerName));
  const needsNetlist = cut.items.some(
    (item) => ast.isTopItem(item) || ast.isLibraryItem(item) || ast.isModelItem(item) || ast.isConstrainItem(item),
  );
  if (needsNetlist || inputs.length === 0 || outputs.length === 0 || !cut.items.some(ast.isClockItem)) {
    const core =
      "A core without one has 'inputs', 'outputs' and 'clock', and may have 'module', 'reset' and 'sequences'.";
    lowering.error(at, `'${cut.name}' needs a netlist, as in: cut ${cut.name} from "alu.v". ${core}`);
  }
  const module = cut.items.find(ast.isModuleItem)?.module.text ?? cut.name;
  return { netlist: { path: at.file, at }, core: { module, inputs, outputs }, ...sequences };
}

function lowerSources(cut: ast.Cut): Pick<CutPlan, 'moreNetlists' | 'libraries' | 'models'> {
  const libraries = cut.items.filter(ast.isLibraryItem).flatMap((item) => item.files.map(resolvePath));
  const models = cut.items
    .filter(ast.isModelItem)
    .map((item) => ({ ...lowerName(item.module), file: resolvePath(item.file) }));
  return {
    ...(cut.moreNetlists.length > 0 && { moreNetlists: cut.moreNetlists.map(resolvePath) }),
    ...(libraries.length > 0 && { libraries }),
    ...(models.length > 0 && { models }),
  };
}

function lowerConstraint({ signal, value }: ast.Constraint, lowering: Lowering): ConstraintPlan {
  if (value.text !== '0' && value.text !== '1') {
    lowering.error(
      placeOf(value),
      `An input is held at 0 or 1, not ${value.text}. Constrain a bus bit by bit: "a[3]" = 1`,
    );
  }
  return { ...lowerName(signal), value: value.text === '1' ? 1 : 0 };
}

const NAMED_ACTIVE_LOW = /(_[nbl]|(rst|reset)[nb])(_?i)?$|^n_?(rst|reset)/i;

function lowerResets(item: ast.ResetItem, lowering: Lowering): ResetPlan[] {
  const doubtful = item.signals.find((signal) => NAMED_ACTIVE_LOW.test(signal.text));
  if (doubtful && !item.active) {
    lowering.report({
      severity: 'warning',
      at: placeOf(item),
      message: `'${doubtful.text}' is named like an active-low reset, but is taken as active high. Say which it is.`,
      fix: changeTo(`${item.$cstNode?.text} active low`),
    });
  }
  return item.signals.map((signal) => ({ ...lowerName(signal), active: item.active ?? 'high' }));
}
