import type { TestPoint } from '../../engine/circuit/circuit.js';
import type { Outcome } from './page.js';
import { figureOf, markdownTable, runSpec } from './page.js';

const CIRCUITS = { b14: 'itc99/b14.bench', b15: 'itc99/b15.bench', s38417: 'iscas89/s38417.bench' };
const POINTS = 10;
/** The share of the plain test's patterns that stay under the limit. */
const UNDER_LIMIT = 0.8;

const LOW_POWER = 'topoff reshape(fill: preferred, risky: drop)';

export async function supply(): Promise<string[]> {
  const parts = [
    '# Reshaping and power-safe test points',
    'Stored launch-on-capture tests on two tiers, placed by min-cut, with 32 chains and the default constants of ' +
      '[the supply](../supply.md). Droop and risk are IR estimates, so only the comparison between rows means anything. ' +
      'The clock is set so that the plain test just passes without droop, and the limit so that a fifth of its patterns ' +
      'exceed it. Low-power ATPG is `reshape(fill: preferred, risky: drop)`. Each kind of placement has up to ' +
      `${POINTS} points; those of \`cop\` are chosen for 1,000 random stuck-at patterns. Coverage counts untestable faults as missed.`,
  ];
  for (const [name, file] of Object.entries(CIRCUITS)) {
    parts.push(`## ${name}`, ...(await compare(file)));
  }
  return parts;
}

async function compare(file: string): Promise<string[]> {
  const head = (
    items: string,
  ): string => `cut c from "${file}"  lfsr prpg  scan s for c { count 32 }  supply p for c { tiers 2 ${items} }
    bist plain { scan s  supply p  faults transition()  patterns 1  generator toggle_limited(prpg, rate: 2%)  topoff reshape(fill: none) }`;
  const { plain, cop } = await runSpec(
    `${head('')} bist cop { scan s  patterns 1000  testpoints cop(count: ${POINTS}) }`,
  );
  const droops = plain.activity.droop?.byPattern.toSorted() ?? [];
  const limit = (1000 * droops[Math.floor(UNDER_LIMIT * droops.length)]).toFixed(1);
  const megahertz = Math.floor(1e7 / figureOf(plain, 'delay')) / 10;
  const agents = ['learning', 'greedy', 'random'].map((agent): [string, string] => [
    `\`power_safe\`, ${agent}, and low-power ATPG`,
    `testpoints power_safe(count: ${POINTS}, agent: ${agent}) ${LOW_POWER}`,
  ]);
  const schemes = [
    ['As generated', ''],
    ['Reshaped, preferred fill', 'topoff reshape(fill: preferred)'],
    ['Reshaped, integer programming', 'topoff reshape(fill: ilp)'],
    ['Low-power ATPG', LOW_POWER],
    ...agents,
    ['`cop`, and low-power ATPG', `testpoints [${listedPoints(cop)}] ${LOW_POWER}`],
  ];
  const blocks = schemes.map(([, items], index) => `bist row${index} extends plain { ${items} }`);
  const outcomes = await runSpec([head(`frequency ${megahertz} MHz  limit ${limit} mV`), ...blocks].join('\n'));
  const header = ['Test', 'Patterns', 'Risky', 'Risky at worst droop', 'Worst droop', 'Top-tier switching', 'Coverage'];
  const table = markdownTable(
    header,
    schemes.map(([title], index) => [title, ...cellsOf(outcomes[`row${index}`])]),
  );
  return [`At ${megahertz} MHz, with a limit of ${limit} mV.`, table];
}

function listedPoints({ design }: Outcome): string {
  const { points = [], original = design.circuit } = design.circuit.testPoints ?? {};
  const item = ({ net, forces }: TestPoint): string =>
    forces === undefined ? `observe "${original.names[net]}"` : `control "${original.names[net]}" = ${forces}`;
  return points.map(item).join(', ');
}

function cellsOf(outcome: Outcome): (string | number)[] {
  return [
    outcome.outline.patterns,
    figureOf(outcome, 'risky'),
    figureOf(outcome, 'risky_at_worst'),
    `${figureOf(outcome, 'droop').toFixed(1)} mV`,
    `${figureOf(outcome, 'switching.top').toFixed(2)}%`,
    `${figureOf(outcome, 'coverage').toFixed(2)}%`,
  ];
}
