import type { Circuit } from '../circuit/circuit.js';
import type { FileReference } from '../circuit/cut-plan.js';
import type { Problem } from '../circuit/problem.js';
import { refuse } from '../circuit/problem.js';
import type { Supply } from '../power/capacitance.js';
import { netCapacitances } from '../power/capacitance.js';
import type { Pace } from '../sim/pace.js';
import type { Chip } from '../supply/chip.js';
import { netDelays } from '../supply/chip.js';
import { amountText, DEFAULT_VOLTS, withDefaults } from '../supply/constants.js';
import type { Instances } from '../supply/instances.js';
import type { LayoutFile } from '../supply/layout-files.js';
import { readPlacement, readTierList } from '../supply/layout-files.js';
import type { Grid, Size } from '../supply/mesh.js';
import { floatingNodes, meshOf } from '../supply/mesh.js';
import type { Placement } from '../supply/placement.js';
import { behindTestPoints, DEFAULT_SEED, place } from '../supply/placement.js';
import { timeStatically } from '../supply/static-timing.js';
import type { ReadFile } from './demand.js';
import type { SupplyPlan } from './plan.js';

export const MOST_GRID_SIDE = 128;

const NETS_PER_NODE = 64;
const LEAST_GRID_SIDE = 4;
const MOST_DEFAULT_SIDE = 48;
const NODES_PER_BUMP = 8;

interface Setting {
  problems: Problem[];
  pace: Pace;
  read: ReadFile;
}

/** Puts a CUT on its supply, with defaults for all that the spec leaves out. */
export async function chipOf(plan: SupplyPlan, cut: Circuit, setting: Setting): Promise<Chip> {
  const { volts = DEFAULT_VOLTS, hertz, limit } = plan;
  const constants = withDefaults(plan.constants);
  if (constants.threshold >= volts) {
    const cause = `A supply of ${amountText(volts, 'V')} is not above the threshold of ${amountText(constants.threshold, 'V')}.`;
    refuse(plan.at, `${cause} Raise the voltage, or assume a lower threshold.`);
  }
  const grid = gridOf(plan, cut);
  const floating = floatingNodes(meshOf(grid, constants)).length;
  if (floating > 0) {
    const [part, item] =
      floating > grid.columns * grid.rows * (grid.tiers - 1) ? ['mesh', 'bumps'] : ['bottom tier', 'power_vias'];
    const at = (item === 'bumps' ? plan.bumps : plan.powerVias)?.at ?? plan.at;
    refuse(at, `The ${floating} nodes of the ${part} have no path to a bump. Write at least '${item} 1 by 1'.`);
  }
  const { longest } = timeStatically(cut, netDelays(cut, constants));
  const period = hertz === undefined ? Math.max(longest, constants.gate_delay) * (1 + constants.margin) : 1e12 / hertz;
  return { volts, period, limit, grid, constants, placement: await placementOf(plan, cut, setting) };
}

/** The CUT's chip once `circuit` has added test points to it. The clock stays that of the CUT. */
export function withPointsPlaced(chip: Chip, circuit: Circuit): Chip {
  return { ...chip, placement: behindTestPoints(chip.placement, circuit) };
}

/** Power in mW takes a stated frequency, and a library that gives the capacitance of pins. */
export function ratedSupply(plan: SupplyPlan | undefined, circuit: Circuit): Supply | undefined {
  if (plan?.hertz === undefined || !netCapacitances(circuit).some((farads) => farads > 0)) {
    return undefined;
  }
  return { volts: plan.volts ?? DEFAULT_VOLTS, hertz: plan.hertz };
}

function gridOf({ tiers, grid, bumps, powerVias }: SupplyPlan, cut: Circuit): Grid {
  const fitting = Math.round(Math.sqrt(cut.drivers.length / tiers / NETS_PER_NODE));
  const side = Math.min(MOST_DEFAULT_SIDE, Math.max(LEAST_GRID_SIDE, fitting));
  const { columns, rows } = grid ?? { columns: side, rows: side };
  function sparser(given: Size | undefined, pitch: number): Size {
    const along = (nodes: number): number => Math.max(Math.min(nodes, 2), Math.round(nodes / pitch));
    return { columns: given?.columns ?? along(columns), rows: given?.rows ?? along(rows) };
  }
  return { columns, rows, tiers, bumps: sparser(bumps, NODES_PER_BUMP), vias: sparser(powerVias, 2) };
}

function placementOf(plan: SupplyPlan, cut: Circuit, { problems, pace, read }: Setting): Promise<Placement> {
  const opened = (file: FileReference): LayoutFile => ({ ...file, text: read(file) });
  const given = (instances: Instances): ReturnType<typeof readPlacement> | { tier?: Uint8Array } => ({
    ...(plan.placement && readPlacement(plan.placement.map(opened), instances, problems)),
    ...(plan.partition && { tier: readTierList(opened(plan.partition), instances, problems) }),
  });
  return place(cut, { tiers: plan.tiers, seed: plan.seed ?? DEFAULT_SEED, given }, pace);
}
