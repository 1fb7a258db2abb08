import type { Circuit } from '../circuit/circuit.js';
import { patternInputs } from '../circuit/circuit.js';
import { Kernel } from './kernel.js';
import { networkOf } from './network.js';
import { rowOf, selectPatterns } from './planes.js';
import type { Planes, ScanLayout, Stimulus } from './stimulus.js';
import { BLOCK, loadedRow, WORDS } from './stimulus.js';
import { twoFramesOf } from './two-frames.js';

type OwnRegion = 'stimulus' | 'inputSources' | 'outputSources' | 'outputs';

/** Simulates the good circuit, a block of patterns at a time. The planes hold the block that was simulated last. */
export class BlockSimulator<Region extends string = never> {
  readonly kernel: Kernel<Region | OwnRegion>;
  /** What the stimulus gave. */
  readonly stimulusPlanes: Planes;
  /** A row for each of the `patternInputs`; at speed, for each input of the `TwoFrames`. */
  readonly inputs: Planes;
  /** A row for each of the `patternOutputs`. */
  readonly outputs: Planes;
  /** The lanes of the patterns that get no capture. There, `outputs` shows what the cells were loaded with. */
  readonly withheld: Planes = new Int32Array(WORDS);

  /** `regions` asks for more of the kernel's memory, for work that builds on the good values or on a larger `network`. */
  constructor(
    circuit: Circuit,
    private readonly stimulus: Stimulus,
    private readonly layout: ScanLayout | undefined,
    regions = {} as Record<Region, number>,
    network = layout?.atSpeed ? twoFramesOf(circuit, layout).network : networkOf(circuit),
  ) {
    const scanRows = layout ? layout.shifts * layout.chains.length : 0;
    this.kernel = new Kernel<Region | OwnRegion>(network, {
      ...regions,
      // Row 0 stays zero, for the inputs that are held.
      stimulus: (1 + scanRows) * WORDS,
      inputSources: network.inputs,
      outputSources: network.outputs.length,
      outputs: network.outputs.length * WORDS,
    });
    const own = this.kernel.regions;
    this.inputs = this.kernel.inputs;
    this.outputs = own.outputs;
    this.stimulusPlanes = layout ? own.stimulus.subarray(WORDS) : this.inputs;
    own.outputSources.set(network.outputs);
    if (layout) {
      own.inputSources.set(loadedSources(circuit, layout.atSpeed ? twoFramesOf(circuit, layout).layout : layout));
    }
  }

  /** Blocks count from 0. */
  simulate(block: number): void {
    this.stimulus.fill(block * BLOCK, this.stimulusPlanes);
    this.respond(block * BLOCK);
  }

  /** Simulates whatever stands in `stimulusPlanes`. `first` is the pattern in lane 0, where they are a test's own. */
  respond(first = Infinity): void {
    const { kernel } = this;
    selectPatterns(this.withheld, this.layout?.withheld ?? [], first);
    if (this.layout) {
      kernel.gather(kernel.regions.stimulus, kernel.regions.inputSources, this.inputs);
    }
    kernel.code.simulate();
    this.readOutputs();
  }

  /** Brings `outputs` up to date with the kernel's rows. */
  readOutputs(): void {
    const { kernel } = this;
    kernel.gather(kernel.rows, kernel.regions.outputSources, this.outputs);
    if (this.layout && this.withheld.some((lanes) => lanes !== 0)) {
      this.keepLoads(this.layout);
    }
  }

  private keepLoads(layout: ScanLayout): void {
    const { withheld, outputs, stimulusPlanes } = this;
    layout.chains.forEach((cells, chain) => {
      cells.forEach(({ captures }, position) => {
        if (captures !== undefined) {
          const [response, load] = [
            rowOf(outputs, captures),
            rowOf(stimulusPlanes, loadedRow(layout, chain, position)),
          ];
          withheld.forEach((lanes, word) => (response[word] ^= lanes & (response[word] ^ load[word])));
        }
      });
    });
  }
}

function loadedSources(circuit: Circuit, layout: ScanLayout): number[] {
  const literals: number[] = patternInputs(circuit).map((net) => circuit.held.get(net) ?? 0);
  layout.chains.forEach((cells, chain) => {
    cells.forEach(({ drives }, position) => {
      if (drives !== undefined) {
        literals[drives] = 2 * (1 + loadedRow(layout, chain, position));
      }
    });
  });
  return literals;
}
