import type { SupplyPlan } from '../../engine/flow/plan.js';
import { MOST_GRID_SIDE } from '../../engine/flow/supply.js';
import type { Constant, Constants, Unit } from '../../engine/supply/constants.js';
import { CONSTANT_NAMES, CONSTANTS, UNITS } from '../../engine/supply/constants.js';
import * as ast from '../generated/ast.js';
import { placeOf, resolvePath } from '../places.js';
import { changeTo, either, unknownWord } from '../spelling.js';
import type { Lowering } from './lowering.js';
import { lowerDecimal, lowerInteger } from './numbers.js';

export function lowerSupply(supply: ast.Supply, lowering: Lowering): SupplyPlan {
  lowering.resolve(supply, supply.cut, 'Cut');
  const { items } = supply;
  const amount = (item?: ast.VoltageItem | ast.FrequencyItem | ast.LimitItem): number | undefined =>
    item && lowerAmount(item.value, item.unit, lowering);
  const size = (
    item: ast.GridItem | ast.BumpsItem | ast.PowerViasItem | undefined,
    least: number,
  ): SupplyPlan['grid'] =>
    item && {
      columns: lowerInteger(item.columns, 'The number of columns', least, MOST_GRID_SIDE, lowering),
      rows: lowerInteger(item.rows, 'The number of rows', least, MOST_GRID_SIDE, lowering),
      at: placeOf(item),
    };
  const seed = items.find(ast.isPlacementSeedItem);
  return {
    name: supply.name,
    at: placeOf(supply, 'name'),
    volts: amount(items.find(ast.isVoltageItem)),
    hertz: amount(items.find(ast.isFrequencyItem)),
    limit: amount(items.find(ast.isLimitItem)),
    grid: size(items.find(ast.isGridItem), 1),
    bumps: size(items.find(ast.isBumpsItem), 0),
    powerVias: size(items.find(ast.isPowerViasItem), 0),
    seed: seed && lowerInteger(seed.value, 'seed', 0, 2 ** 32 - 1, lowering),
    constants: lowerConstants(items.filter(ast.isAssumeItem), lowering),
    ...lowerLayout(items, lowering),
  };
}

/** A figure in the unit that the engine counts in. `expected` is any unit of the right quantity. */
export function lowerMeasured(
  value: ast.Numeral,
  unit: Unit | undefined,
  expected: Unit,
  subject: string,
  lowering: Lowering,
): number {
  const fitting = (Object.keys(UNITS) as Unit[]).filter((each) => UNITS[each].quantity === UNITS[expected].quantity);
  if (unit === undefined || !fitting.includes(unit)) {
    const mended = `${value.text}${expected === '%' ? '' : ' '}${expected}`;
    const message = `${subject} is measured in ${either(fitting)}. Write the unit, as in: ${mended}`;
    lowering.error(placeOf(value), message, unit ? undefined : changeTo(mended));
  }
  return lowerDecimal(value, lowering) * UNITS[unit ?? expected].size;
}

function lowerAmount(value: ast.Numeral, unit: Unit, lowering: Lowering): number {
  checkAboveZero(value, unit, lowering);
  return lowerDecimal(value, lowering) * UNITS[unit].size;
}

function checkAboveZero(value: ast.Numeral, unit: Unit, lowering: Lowering): void {
  if (Number(value.text.replaceAll('_', '')) === 0) {
    lowering.error(placeOf(value), `This must be more than 0 ${unit}.`);
  }
}

function lowerConstants(items: ast.AssumeItem[], lowering: Lowering): Partial<Constants> {
  const constants: Partial<Constants> = {};
  for (const assumption of items.flatMap((item) => item.assumptions)) {
    const at = placeOf(assumption, 'constant');
    const name = CONSTANT_NAMES.find((each) => each === assumption.constant);
    if (name === undefined) {
      const cause = `No constant is named '${assumption.constant}'.`;
      lowering.report(unknownWord(at, assumption.constant, CONSTANT_NAMES, cause, `Write ${either(CONSTANT_NAMES)}.`));
      continue;
    }
    const { unit, mayBeZero }: Constant = CONSTANTS[name];
    if (name in constants) {
      lowering.error(at, `'${name}' is assumed twice. Remove one of the two.`);
    }
    if (!mayBeZero) {
      checkAboveZero(assumption.value, unit, lowering);
    }
    constants[name] = lowerMeasured(assumption.value, assumption.unit, unit, name, lowering);
  }
  return constants;
}

/** Two DEF files, or a partition, mean two tiers. */
function lowerLayout(
  items: ast.SupplyItem[],
  lowering: Lowering,
): Pick<SupplyPlan, 'tiers' | 'placement' | 'partition'> {
  const stated = items.find(ast.isTiersItem);
  const files = items.find(ast.isPlacementItem)?.files;
  const partition = items.find(ast.isPartitionItem);
  const splits = [...(files?.slice(1) ?? []), ...(partition ? [partition] : [])];
  const tiers = stated ? lowerInteger(stated.value, 'tiers', 1, 2, lowering) : 1 + Math.sign(splits.length);
  if (splits.length > 1) {
    const advice = 'Give one DEF for each of two tiers, or one for the chip with or without a partition.';
    lowering.error(placeOf(splits[1]), `The two tiers are already settled. ${advice}`);
  }
  const ofSecondTier = splits.at(0) ?? items.find(ast.isPowerViasItem);
  if (ofSecondTier && tiers === 1) {
    lowering.error(placeOf(ofSecondTier), "This is for a second tier, but the supply has one. Write 'tiers 2'.");
  }
  return {
    tiers,
    placement: files?.map((file) => resolvePath(file)),
    partition: partition && resolvePath(partition.file),
  };
}
