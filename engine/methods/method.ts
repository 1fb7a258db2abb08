import type { Circuit, TestPoint } from '../circuit/circuit.js';
import type { FaultList } from '../faults/stuck-at.js';
import type { Decoder, DecoderSite } from '../hardware/decoder.js';
import type { Signal } from '../hardware/expression.js';
import type { HardwareBuilder } from '../hardware/hardware.js';
import type { Settings } from '../hardware/settings.js';
import type { Vector } from '../sim/sequential/sequence.js';
import type { ScanLayout, Stimulus } from '../sim/stimulus.js';
import type { Holes } from './ceiling.js';
import type { Call, MethodDeclaration } from './declaration.js';
import type { GeneratorSite, TestSite } from './generator-site.js';
import type { Extras } from './supply/extras.js';
import type { Encoding, TopoffSite } from './topoff/site.js';

/** A declaration, and the code that its slot asks for. */
export type Method =
  | GeneratorMethod
  | OrderMethod
  | FaultMethod
  | TopoffMethod
  | SequenceMethod
  | TestPointMethod
  | AccessMethod
  | ExtraMethod;

export interface GeneratorMethod extends MethodDeclaration {
  slot: 'generator';
  /** Builds the hardware and returns its output. Bit i of it feeds channel i: a chain, or an input of the CUT. */
  build(call: Call, site: GeneratorSite, channels: number): Signal | Promise<Signal>;
  /** What it can never load into a chain. */
  holes?(call: Call): Holes;
  /** The most that a capture may weigh, in percent. The flow withholds heavier ones from the generator inside. */
  captureLimit?(call: Call): number;
  /** Whether the call asks for scan cells that keep their outputs still while the chains shift. */
  holdsOutputs?(call: Call): boolean;
}

export interface OrderMethod extends MethodDeclaration {
  slot: 'order';
  /** For each chain, the old positions of its cells in their new order, from scan-in. */
  order(call: Call, site: OrderSite): Promise<number[][]>;
}

export interface OrderSite extends TestSite {
  layout: ScanLayout;
  /** The scheme's loads. */
  stimulus: Stimulus;
}

export interface FaultMethod extends MethodDeclaration {
  slot: 'faults';
  list(call: Call, circuit: Circuit): FaultList;
  /**
   * A delay model's faults depend on the chains, and it changes how they are clocked. Until the chains are settled, its
   * `list` stands in: test points and the order of cells are chosen for those faults.
   */
  atSpeed?(call: Call, site: TestSite): Promise<{ faults: FaultList; layout: ScanLayout }>;
  /** Adds to the site's faults those that follow from the generator's patterns. */
  complete?(call: Call, site: TestSite, stimulus: Stimulus): Promise<FaultList>;
}

export interface TopoffMethod extends MethodDeclaration {
  slot: 'topoff';
  /** Works out the patterns that follow the random ones. There is no encoding where there is nothing to apply. */
  encode(call: Call, site: TopoffSite): Promise<Encoding | undefined>;
}

/** The top-off of a scheme without scan, whose vectors must come in their order. */
export interface SequenceMethod extends MethodDeclaration {
  slot: 'topoff';
  code(call: Call, cubes: Vector[], site: TestSite): Promise<CodedSequence>;
}

export interface CodedSequence {
  /** The cubes with their open bits set. */
  vectors: Vector[];
  distinct: number;
  /** In bits for each vector. */
  entropy: number;
  build(site: DecoderSite): Decoder;
}

/** The CUT before its chains are laid out, since each test point adds a scan cell. */
export type TestPointSite = Omit<TestSite, 'layout'>;

export interface TestPointMethod extends MethodDeclaration {
  slot: 'testpoints';
  /** Try points out with `insertTestPoints`. A control point must stand on one of the `controllableNets`. */
  choose(call: Call, site: TestPointSite): Promise<TestPoint[]>;
}

export interface AccessMethod extends MethodDeclaration {
  slot: 'access';
  /** Builds a port that drives the signals named in `SETTINGS`, and returns the pins that the top module gains. */
  build(call: Call, hardware: HardwareBuilder, settings: Settings): AccessPins;
  /** What goes with the port, under the words that `emit` takes. `comment` starts a comment in such a file. */
  files: Partial<Record<AccessFileKind, { extension: string; comment: string; text(test: AccessedTest): string }>>;
}

/** In the top module each has `bist_` before its name. */
export interface AccessPins {
  inputs: Signal[];
  outputs: Signal[];
}

export type AccessFileKind = 'svf' | 'bsdl' | 'header';

/** A graded scheme, as its port shows it. */
export interface AccessedTest {
  name: string;
  call: Call;
  settings: Settings;
  signature: bigint;
  cycles: number;
}

/** The finished test. `patterns` counts those of the top-off too. */
export interface ExtraSite extends TestSite {
  stimulus(): Stimulus;
}

export interface ExtraMethod extends MethodDeclaration {
  slot: 'extra';
  run(call: Call, site: ExtraSite): Promise<Extras>;
}
