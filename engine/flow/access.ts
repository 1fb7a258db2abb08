import { refuse } from '../circuit/problem.js';
import type { Compactor } from '../hardware/compactor.js';
import type { Expression, Signal } from '../hardware/expression.js';
import { and, bit, concat, constant, equals, increment, not, or, signal, slice } from '../hardware/expression.js';
import type { Block, HardwareBuilder } from '../hardware/hardware.js';
import { PINS } from '../hardware/pins.js';
import { lfsrStep } from '../hardware/registers.js';
import type { Settings } from '../hardware/settings.js';
import { SETTINGS } from '../hardware/settings.js';
import { bitLength } from '../math/bits.js';
import type { Lfsr } from '../math/lfsr.js';
import { widthOf } from '../math/lfsr.js';
import type { Call, Mode } from '../methods/declaration.js';
import type { AccessPins } from '../methods/method.js';
import { methodOf } from '../methods/registry.js';
import type { Continuation } from '../sim/continued-stimulus.js';
import type { GeneratorProgram } from '../sim/generator-stimulus.js';
import type { LfsrStart } from '../sim/register-start.js';
import type { ScanLayout } from '../sim/stimulus.js';

/** A port through which a scheme's test is set up and run. */
export interface Access extends AccessPins {
  call: Call;
  settings: Settings;
}

interface Built {
  patterns: number;
  generator: GeneratorProgram;
  compactor: Compactor;
}

interface Settable extends Built {
  access?: Access;
  layout?: ScanLayout;
  topoff?: Continuation;
}

/** Adds the port to finished hardware, whose constants for seed, pattern count and signature become its settings. */
export function addAccess(
  call: Call,
  mode: Mode,
  builder: HardwareBuilder,
  { patterns, generator, compactor }: Built,
): Access {
  const method = methodOf(call, 'access', mode);
  if (generator.registers.some(({ start }) => 'values' in start)) {
    refuse(
      call.at,
      "This generator's decoder is built for one seed, which a port could change. Leave out its gating, or 'access'.",
    );
  }
  const lfsrs = lfsrsOf(generator);
  const settings: Settings = {
    seed: {
      width: lfsrs.reduce((width, lfsr) => width + widthOf(lfsr), 0),
      initial: lfsrs.reduce((seed, lfsr) => (seed << BigInt(widthOf(lfsr))) | lfsr.seed, 0n),
    },
    patterns: { width: bitLength(BigInt(patterns)), initial: BigInt(patterns) },
    signatureWidth: widthOf(compactor.misr),
  };
  const { blocks } = builder.hardware;
  connectSeed(builder, generator, settings);
  connectControl(blocks, settings);
  return { call, settings, ...method.build(call, builder, settings) };
}

/** The test that the same hardware runs once its port has set another seed or pattern count. */
export function withSettings<Test extends Settable>(
  design: Test,
  { seed, patterns = design.patterns }: { seed?: bigint; patterns?: number },
): Test {
  if (seed === undefined || seed === design.access?.settings.seed.initial) {
    return { ...design, patterns };
  }
  const shares = sharesOf(design.generator);
  const registers = design.generator.registers.map(({ start, ...register }) => {
    if (!('lfsr' in start)) {
      return { ...register, start };
    }
    const own = BigInt.asUintN(widthOf(start.lfsr), seed >> BigInt(shares.get(start.lfsr) ?? 0));
    return { ...register, start: { ...start, lfsr: { ...start.lfsr, seed: own } } };
  });
  const layout = design.layout && { ...design.layout, withheld: undefined };
  return { ...design, patterns, generator: { ...design.generator, registers }, layout, topoff: undefined };
}

function lfsrsOf({ registers }: GeneratorProgram): Lfsr[] {
  return [...new Set(registers.flatMap(({ start }) => ('lfsr' in start ? [start.lfsr] : [])))];
}

/** Where each LFSR's bits begin in the seed. The first LFSR has the highest. */
function sharesOf(generator: GeneratorProgram): Map<Lfsr, number> {
  const lfsrs = lfsrsOf(generator);
  return new Map(
    lfsrs.map((lfsr, index) => [lfsr, lfsrs.slice(index + 1).reduce((low, later) => low + widthOf(later), 0)]),
  );
}

/** Each register that shows an LFSR's state restarts from the seed setting. Its restart is its first update. */
function connectSeed(builder: HardwareBuilder, generator: GeneratorProgram, settings: Settings): void {
  const seed = signal(SETTINGS.seed, settings.seed.width);
  const block = builder.reopen('generator');
  const shares = sharesOf(generator);
  function startOf({ lfsr, per = 1, offset = 0, bits }: LfsrStart): Expression {
    let state = block.wire('own_seed', slice(seed, shares.get(lfsr) ?? 0, widthOf(lfsr)));
    for (let step = 0; step < Math.floor(offset / per); step++) {
      state = block.wire('seed_stepped', lfsrStep(lfsr, state));
    }
    return bits ? concat(bits.map((index) => bit(state, index))) : state;
  }
  block.block.registers.forEach(({ updates }, index) => {
    const { start } = generator.registers[index];
    if ('lfsr' in start) {
      updates[0].value = startOf(start);
    }
  });
}

/** A top-off and a guard are made for the patterns of one seed, so they are off under any other. */
function connectControl(blocks: Block[], { seed, patterns, signatureWidth }: Settings): void {
  const isOwnSeed = equals(signal(SETTINGS.seed, seed.width), constant(seed.width, seed.initial));
  const start = or(signal(PINS.start), signal(SETTINGS.start));
  const changes: Partial<Record<string, (value: Expression) => Expression>> = {
    [PINS.restart]: () => and(start, not(signal(PINS.testing))),
    [PINS.lastPattern]: (value) => isLastOf(value, signal(SETTINGS.patterns, patterns.width)),
    [PINS.lastRandom]: (value) => and(value, isOwnSeed),
    [PINS.heavy]: (value) => and(value, isOwnSeed),
    [PINS.matches]: () => equals(signal(PINS.signature, signatureWidth), signal(SETTINGS.expected, signatureWidth)),
  };
  for (const wire of blocks.flatMap(({ wires }) => wires)) {
    wire.value = changes[wire.signal.name]?.(wire.value) ?? wire.value;
  }
}

/** `fixed` compares the pattern counter with a constant. A count that fills the counter has a top bit, which drops out. */
function isLastOf(fixed: Expression, patterns: Signal): Expression {
  if (fixed.kind !== 'equals') {
    throw new Error('The last pattern is not found by a comparison.');
  }
  return equals(increment(fixed.left), slice(patterns, 0, fixed.left.width));
}
