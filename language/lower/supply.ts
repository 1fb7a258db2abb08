import type { SupplyPlan } from '../../engine/flow/plan.js';
import * as ast from '../generated/ast.js';
import { placeOf } from '../places.js';
import type { Lowering } from './lowering.js';
import { lowerDecimal } from './numbers.js';

const UNITS = { V: 1, mV: 1e-3, Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 };

export function lowerSupply(supply: ast.Supply, lowering: Lowering): SupplyPlan | undefined {
  lowering.resolve(supply, supply.cut, 'Cut');
  const at = placeOf(supply, 'name');
  const voltage = supply.items.find(ast.isVoltageItem);
  const frequency = supply.items.find(ast.isFrequencyItem);
  if (!voltage || !frequency) {
    const missing = [...(voltage ? [] : ['voltage 1.1 V']), ...(frequency ? [] : ['frequency 100 MHz'])];
    const fix = {
      kind: 'items' as const,
      title: `Add ${missing.join(' and ')}`,
      block: at,
      remove: [],
      items: missing,
    };
    lowering.error(at, `A supply needs a voltage and a frequency. Add, for example: ${missing.join('  ')}`, fix);
    return undefined;
  }
  return { name: supply.name, at, volts: lowerAmount(voltage, lowering), hertz: lowerAmount(frequency, lowering) };
}

function lowerAmount({ value, unit }: ast.VoltageItem | ast.FrequencyItem, lowering: Lowering): number {
  if (/^[0_.]+$/.test(value.text)) {
    lowering.error(placeOf(value), `This must be more than 0 ${unit}.`);
  }
  return lowerDecimal(value, lowering) * UNITS[unit];
}
