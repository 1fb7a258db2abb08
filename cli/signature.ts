import type { Command } from 'commander';
import { InvalidArgumentError } from 'commander';
import { refuse } from '../engine/circuit/problem.js';
import { withSettings } from '../engine/flow/access.js';
import type { Design } from '../engine/flow/design.js';
import { coveragePercent, formatSignature, roundPercent } from '../engine/flow/metrics.js';
import { MAX_PATTERNS } from '../engine/flow/plan.js';
import type { SchemePlan } from '../engine/flow/plan.js';
import { gradeDesign } from '../engine/flow/simulate.js';
import { bitLength } from '../engine/math/bits.js';
import { widthOf } from '../engine/math/lfsr.js';
import type { CommonOptions } from './options.js';
import { jsonOption, threadsOption, wholeNumber } from './options.js';
import { print, printJson } from './output.js';
import { runnerFor } from './runner.js';
import { readScheme } from './spec.js';

interface SignatureOptions extends CommonOptions {
  scheme?: string;
  seed?: bigint;
  patterns?: number;
}

export function addSignature(program: Command): void {
  program
    .command('signature')
    .description("the signature to expect when a scheme's access port sets another seed or pattern count")
    .argument('<spec>', 'a .bist file')
    .option('--scheme <name>', 'the scheme, if the spec has several')
    .option('--seed <n>', 'the seed, in decimal or as 0x…', seedOf)
    .option('--patterns <n>', 'the pattern count', wholeNumber(1, MAX_PATTERNS))
    .addOption(jsonOption())
    .addOption(threadsOption())
    .action(run);
}

async function run(file: string, options: SignatureOptions): Promise<void> {
  const runner = runnerFor(options);
  const scheme = await readScheme(file, options.scheme, runner);
  const built = await runner.design(scheme);
  checkSettings(scheme, built, options);
  const design = withSettings(built, options);
  const { signature, detected, total } = await gradeDesign(design, runner.team.crew());
  const text = formatSignature(signature, widthOf(design.compactor.misr));
  if (options.json) {
    printJson({ patterns: design.patterns, signature: text, coverage: roundPercent(coveragePercent(detected, total)) });
  } else {
    print(text);
  }
}

function checkSettings({ name, at }: SchemePlan, { access, patterns }: Design, options: SignatureOptions): void {
  if (!access) {
    refuse(at, `'${name}' has no port through which to set a seed or a count. Add 'access jtag()' or 'access apb()'.`);
  }
  if (bitLength(options.seed ?? 1n) > access.settings.seed.width) {
    refuse(at, `The seed register of '${name}' has ${access.settings.seed.width} bits. Give a seed that fits.`);
  }
  if ((options.patterns ?? 1) > patterns) {
    refuse(at, `The hardware of '${name}' runs at most its own ${patterns} patterns. Ask for no more.`);
  }
}

function seedOf(text: string): bigint {
  if (!/^(0x[\da-f]+|\d+)$/i.test(text) || BigInt(text) === 0n) {
    throw new InvalidArgumentError('Give a whole number above 0, such as 0xACE1.');
  }
  return BigInt(text);
}
