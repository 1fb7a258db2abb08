import { clearAdditions, scanAdditions } from '../circuit/scan-additions.js';
import type { Circuit } from '../circuit/circuit.js';
import { countGates } from '../circuit/circuit.js';
import { areaOf, GATE_EQUIVALENTS, roundArea } from '../hardware/area.js';
import { cyclesOf } from '../hardware/controller.js';
import { inputsOf, signalsDefinedBy, storageOf } from '../hardware/hardware.js';
import { PINS } from '../hardware/pins.js';
import { segmentsOf } from '../hardware/wrapper.js';
import { widthOf } from '../math/lfsr.js';
import { resetClocks } from '../sim/sequential/sequence.js';
import type { Design } from './design.js';
import { ratedClock } from './pacing.js';
import type { BlockLink, BlockOutline, Outline } from './results.js';
import { stalledClocks } from './stalls.js';

const CUT = 'cut';
const FROM_CUT: string[] = [PINS.cutOutputs, PINS.segmentOut];
const TO_CUT: string[] = [PINS.cutInputs, PINS.segmentIn, PINS.scanEnable, PINS.clear];

/** The figures that follow from a design with no simulation. */
export function outlineOf(design: Design): Outline {
  const { mode, patterns, hardware, topoff } = design;
  const shifts = design.layout?.shifts ?? 0;
  const blocks = hardware.blocks.map((block) => ({
    name: block.name,
    description: block.description,
    area: areaOf(block),
  }));
  blocks.push(cutBlock(design));
  const area = blocks.reduce((sum, block) => sum + block.area, 0);
  return {
    mode,
    patterns,
    shifts,
    cycles:
      ratedClock(design, cyclesOf(patterns, shifts, design.layout?.atSpeed)) +
      resetClocks(design.nonScan) +
      stalledClocks(topoff?.stalls),
    area: roundArea(area),
    ...libraryAreas(design.circuit, area),
    storage: storageOf(hardware),
    ...(topoff && {
      topoff: {
        patterns: topoff.patterns.length,
        careBits: topoff.careBits,
        stalls: stalledClocks(topoff.stalls),
        ...topoff.code,
      },
    }),
    signatureWidth: widthOf(design.compactor.misr),
    chains: design.chains.map(({ name, cells }) => ({ name, length: cells.length })),
    blocks: blocks.map((block) => ({ ...block, area: roundArea(block.area) })),
    links: linksOf(design),
    ...(design.extras && { extras: design.extras }),
    ...(design.model && { model: design.model }),
  };
}

function libraryAreas({ cells, nandArea }: Circuit, area: number): Pick<Outline, 'libraryArea' | 'cutArea'> {
  const cutArea = cells.reduce((sum, { type }) => sum + (type.area ?? 0), 0);
  return {
    ...(nandArea !== undefined && { libraryArea: roundArea(area * nandArea) }),
    ...(cutArea > 0 && { cutArea: roundArea(cutArea) }),
  };
}

/** Only what the test adds to the CUT counts. */
function cutBlock({ circuit, chains, layout, nonScan }: Design): BlockOutline {
  const added = nonScan ? clearAdditions(circuit, nonScan.cleared) : scanAdditions(circuit, segmentsOf(chains));
  const holdStages = layout?.holdsOutputs ? circuit.flipFlops.length : 0;
  const area =
    holdStages * (GATE_EQUIVALENTS.flipFlop + GATE_EQUIVALENTS.multiplexer) +
    added.multiplexers * GATE_EQUIVALENTS.multiplexer +
    added.gates * GATE_EQUIVALENTS.and +
    added.xors * GATE_EQUIVALENTS.xor +
    added.latches * GATE_EQUIVALENTS.latch +
    added.flipFlops * GATE_EQUIVALENTS.flipFlop;
  return { name: CUT, description: `${countGates(circuit)} gates, ${circuit.flipFlops.length} flip-flops`, area };
}

function linksOf({ hardware, circuit }: Design): BlockLink[] {
  const sources = new Map(FROM_CUT.map((name) => [name, CUT]));
  const links: BlockLink[] = [];
  for (const block of hardware.blocks) {
    for (const { name, width } of signalsDefinedBy(block)) {
      sources.set(name, block.name);
      if (TO_CUT.includes(name) && (name !== PINS.scanEnable || circuit.flipFlops.length > 0)) {
        links.push({ from: block.name, to: CUT, signal: name, width });
      }
    }
  }
  for (const block of hardware.blocks) {
    for (const { name, width } of inputsOf(block)) {
      const from = sources.get(name);
      if (from) {
        links.push({ from, to: block.name, signal: name, width });
      }
    }
  }
  return links;
}
