import { existsSync } from 'node:fs';
import path from 'node:path';
import type { MetricName } from '../../engine/flow/metrics.js';
import { meanOf } from '../../engine/math/lists.js';
import { SHARED } from '../../test/support/paths.js';
import { figureOf, markdownTable, runSpec } from './page.js';

/** The paper's two tables, each with the means that it prints. */
const TABLES = [
  {
    title: 'Smaller circuits',
    paper: ['2.37', '6.44%', '42.15%', '31.43%', '1.34'],
    names: `c17 c95 c880 c1908 c3540 c6288 c5315 c7552 s27 s208 s298 s386 s382 s344 s349 s400 s444 s526 s510 s420 s832 s820
      s635 s641 s953 s713 s838 s938 s1238 s1196 s1494 s1488 s1423 s1512 s3271 s3384 s3330 s4863 s5378 s6669 s9234`,
  },
  {
    title: 'Larger circuits',
    paper: ['3.2', '15.0%', '40.4%', '30.4%', '1.33'],
    names: 's13207 s15850 s35932 s38584 s38417',
  },
];

const FIGURES: MetricName[] = ['droop_test.aggressors', 'droop_test.quiet', 'droop_test.busy', 'droop_test.random'];

export async function droopSequences(): Promise<string[]> {
  const parts = [
    '# Droop sequences',
    '`droop_test()` with its defaults on the circuits of Polian et al.: 10 quiet and 10 busy frames, a rising victim and ' +
      'five aggressors. The paper draws its aggressors at random, and Bistro takes the nearest. Activity is the share of ' +
      'nets that toggle on a clock. In the last rows the ratio is that of the means. "Random" is a functional run on random ' +
      "inputs. On most sequential circuits that is well below the paper's own random figure, whose method is not given, so " +
      'compare the busy columns as well as the ratios.',
  ];
  for (const { title, paper, names } of TABLES) {
    const all = names.split(/\s+/);
    const present = all.filter((name) => existsSync(path.join(SHARED, 'benchmarks', fileOf(name))));
    const figures: number[][] = [];
    for (const name of present) {
      const scan = name.startsWith('s') ? 'scan s' : '';
      const { b } = await runSpec(
        `cut c from "${fileOf(name)}"  scan s for c {}  bist b { cut c  ${scan}  patterns 1  extra droop_test() }`,
      );
      figures.push(FIGURES.map((figure) => figureOf(b, figure)));
    }
    const means = FIGURES.map((_, column) => meanOf(figures.map((row) => row[column])));
    const rows = present.map((name, index) => [name, ...cellsOf(figures[index])]);
    const header = ['Circuit', 'Aggressors', 'Quiet', 'Busy', 'Random', 'Busy over random'];
    const absent = all.filter((name) => !present.includes(name));
    parts.push(
      `## ${title}`,
      markdownTable(header, [...rows, ['**Mean**', ...cellsOf(means)], ["The paper's mean", ...paper]]),
      ...(absent.length > 0
        ? [`The paper's mean also has ${absent.join(', ')}, which are not among the public circuits here.`]
        : []),
    );
  }
  return parts;
}

function fileOf(name: string): string {
  return `${name.startsWith('c') ? 'iscas85' : 'iscas89'}/${name}.bench`;
}

function cellsOf([aggressors, quiet, busy, random]: number[]): (string | number)[] {
  const shares = [quiet, busy, random].map((share) => `${share.toFixed(2)}%`);
  return [Number(aggressors.toFixed(2)), ...shares, (busy / random).toFixed(2)];
}
