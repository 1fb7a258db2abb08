import type { Circuit, TestPoint } from '../circuit/circuit.js';
import { quoteName } from '../circuit/cut-plan.js';
import type { Problem } from '../circuit/problem.js';
import { InputError, listSome, refuse } from '../circuit/problem.js';
import { controllableNets, insertTestPoints } from '../circuit/test-points.js';
import type { Call, Mode } from '../methods/declaration.js';
import type { TestPointSite } from '../methods/method.js';
import { methodOf } from '../methods/registry.js';
import type { TestPointList, TestPointPlan } from './plan.js';

/** The circuit with the test points that a scheme lists, or that its method chooses. */
export async function withTestPoints(plan: Call | TestPointList, site: TestPointSite, mode: Mode): Promise<Circuit> {
  const points = 'method' in plan ? await chosenPoints(plan, site, mode) : listedPoints(plan, site.circuit, mode);
  return insertTestPoints(site.circuit, points);
}

async function chosenPoints(call: Call, site: TestPointSite, mode: Mode): Promise<TestPoint[]> {
  const points = await methodOf(call, 'testpoints', mode).choose(call, site);
  const items = points.map(({ net, forces }) => {
    const name = quoteName(site.circuit.names[net]);
    return forces === undefined ? `observe ${name}` : `control ${name} = ${forces}`;
  });
  const message =
    items.length > 0
      ? `${call.method} chose ${listSome(items, 40)}.`
      : `${call.method} found no test point that helps.`;
  const fix = { kind: 'replace' as const, title: 'Write these test points out', text: `[${items.join(', ')}]` };
  site.problems.push({ severity: 'info', message, at: call.at, fix });
  return points;
}

function listedPoints({ points, at }: TestPointList, circuit: Circuit, mode: Mode): TestPoint[] {
  if (points.length > 0 && mode !== 'test-per-scan') {
    refuse(at, `Each test point takes a scan cell, but this scheme is ${mode}. Add 'scan' to the scheme.`);
  }
  const nets = new Map([
    ...circuit.outputs.map(({ name, net }) => [name, net] as const),
    ...circuit.names.map((name, net) => [name, net] as const),
  ]);
  const controllable = controllableNets(circuit);
  const seen = new Set<string>();
  function mistakeIn({ name, forces }: TestPointPlan): string | undefined {
    const net = nets.get(name);
    const kind = forces === undefined ? 'an observation' : 'a control';
    if (net === undefined) {
      return `${circuit.name} has no net '${name}'. Name it as the list of undetected faults does.`;
    }
    if (circuit.internal[net] || circuit.clocks.includes(net)) {
      return `'${name}' is a clock or lies inside a cell, so it takes no test point. Choose a net of the logic.`;
    }
    if (forces !== undefined && !controllable[net]) {
      const cause = 'the test holds it, or it feeds only ports, flip-flops, clocks, resets and tri-state enables';
      return `'${name}' cannot be controlled: ${cause}. Choose a net that gates read.`;
    }
    if (seen.has(`${kind} ${net}`)) {
      return `'${name}' already has ${kind} point. Remove one of the two.`;
    }
    seen.add(`${kind} ${net}`);
    return undefined;
  }
  const problems = points.flatMap((point): Problem[] => {
    const message = mistakeIn(point);
    return message ? [{ severity: 'error', message, at: point.at }] : [];
  });
  if (problems.length > 0) {
    throw new InputError(problems);
  }
  return points.map(({ name, forces }) => ({ net: nets.get(name) ?? 0, forces }));
}
