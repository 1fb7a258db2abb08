import type { Circuit } from '../circuit/circuit.js';
import { Driver, faninsOf, patternOutputName, patternOutputs } from '../circuit/circuit.js';
import { listSome, refuse } from '../circuit/problem.js';
import { responseChains } from '../faults/diagnosis/syndromes.js';
import type { Compactor } from '../hardware/compactor.js';
import { vectorOf } from '../math/bits.js';
import { DEFAULT_WIDTH, jump, widthOf } from '../math/lfsr.js';
import { choosePolynomial } from '../math/primitive.js';
import { separateChannels } from '../math/separation.js';
import type { RegisterPlan } from '../methods/declaration.js';
import type { TestSite } from '../methods/generator-site.js';
import { widen } from '../methods/plain-lfsr.js';
import type { ScanLayout } from '../sim/stimulus.js';

/** In a textbook MISR an error cancels one on the next input a clock later. Here they must be this far apart. */
const SEPARATION = 1024;
const VARIANTS_TRIED = 32;

/**
 * Wires the responses into the MISR so that no two wrong bits of one response cancel, wherever they stand. A MISR too
 * narrow for that must at least keep the cells that always fail together from cancelling.
 */
export function chooseCompactor(plan: RegisterPlan | undefined, site: TestSite): Compactor {
  const misr = plan ?? defaultMisr(site);
  const layout = site.layout ?? responseChains(site.circuit);
  const count = layout.chains.length;
  const wanted = Math.max(SEPARATION, 2 * layout.shifts);
  const twins = twinsOf(site.circuit, layout);
  let lost: Twins | undefined;
  for (let variant = 0; variant < VARIANTS_TRIED; variant++) {
    const { taps, separation } = separateChannels(misr, { direction: 'in', count, separation: wanted, variant });
    lost = twins.find((cells) => cancels(cells, { misr, taps }));
    if (!lost) {
      warnOfCancelling(misr, site, separation < layout.shifts);
      return { misr, taps };
    }
  }
  const names = (lost ?? []).map(({ captures }) => patternOutputName(site.circuit, captures));
  const cause = `${listSome(names)} always fail together, and would cancel in '${misr.name}'.`;
  return refuse(misr.at, `${cause} Use a wider MISR.`, widen(misr, DEFAULT_WIDTH));
}

function defaultMisr({ at }: TestSite): RegisterPlan {
  return { name: 'the default', at, polynomial: choosePolynomial(DEFAULT_WIDTH), form: 'external', seed: 0n };
}

function warnOfCancelling(misr: RegisterPlan, site: TestSite, canCancel: boolean): void {
  if (canCancel) {
    const message =
      `A MISR of ${widthOf(misr)} cells is narrow for this response: two wrong bits of it can cancel, so a fault ` +
      'that counts as detected may leave the signature unchanged. Use a wider MISR with a primitive polynomial.';
    site.problems.push({ severity: 'warning', message, at: misr.at, fix: widen(misr, DEFAULT_WIDTH) });
  }
}

/** Cells that capture one and the same signal, through buffers and inverters at most. */
type Twins = { chain: number; shift: number; captures: number }[];

function twinsOf(circuit: Circuit, { chains }: ScanLayout): Twins[] {
  const outputs = patternOutputs(circuit);
  const bySource = new Map<number, Twins>();
  chains.forEach((cells, chain) => {
    cells.forEach(({ captures }, position) => {
      if (captures === undefined) {
        return;
      }
      // A fault anywhere on the way from the source reaches just the cells behind it.
      for (const net of buffersTo(circuit, outputs[captures])) {
        const twins = bySource.get(net) ?? [];
        twins.push({ chain, shift: cells.length - 1 - position, captures });
        bySource.set(net, twins);
      }
    });
  });
  return [...bySource.values()].filter((twins) => twins.length > 1);
}

/** The net, and those that it repeats or inverts. */
function buffersTo(circuit: Circuit, last: number): number[] {
  const nets = [last];
  let net = last;
  while (circuit.drivers[net] >= Driver.Buf && faninsOf(circuit, net).length === 1) {
    net = faninsOf(circuit, net)[0];
    nets.push(net);
  }
  return nets;
}

function cancels(twins: Twins, { misr, taps }: Compactor): boolean {
  const errors = twins.map(({ chain, shift }) => jump(misr, vectorOf(taps[chain]), -shift));
  return errors.reduce((sum, error) => sum ^ error) === 0n;
}
