import { FaultSimulator } from '../../faults/fault-simulator.js';
import { lowestOne, range } from '../../math/bits.js';
import { gateOfPin, isPin, STEM } from '../../sim/line.js';
import { blockCount } from '../../sim/planes.js';
import type { ScanLayout } from '../../sim/stimulus.js';
import { WORDS } from '../../sim/stimulus.js';
import type { Chip } from '../../supply/chip.js';
import { netDelays } from '../../supply/chip.js';
import { ClockFrames, lanesIn } from '../../supply/clock-frames.js';
import { laneMask, SensitisedTiming } from '../../supply/sensitised.js';
import { timeStatically } from '../../supply/static-timing.js';
import { M3D_OVERVIEW } from '../citations.js';
import type { ExtraMethod, ExtraSite } from '../method.js';
import { chipFor, transitionLayoutFor } from './needs.js';

export const sdql: ExtraMethod = {
  name: 'sdql',
  slot: 'extra',
  summary: 'The statistical delay quality level of a transition test: small delay defects that escape it.',
  help:
    'A defect matters if it is larger than the slack of the longest path through its line, and escapes if it is ' +
    'smaller than the slack of the longest path on which a pattern detects it. The SDQL adds up that range over all ' +
    'transition faults, for defect sizes that fall off exponentially. It is given at nominal delays and with each tier ' +
    "slowed, as a sensitivity study on the supply's assumed delays. Lower is better.",
  citation: `Y. Sato et al., International Test Conference, 2005, as used in ${M3D_OVERVIEW}`,
  example: 'sdql(top: 10%)',
  parameters: [
    { name: 'top', type: 'percent', default: 0, help: 'How much slower the gates of the top tier are.' },
    { name: 'bottom', type: 'percent', default: 0, help: 'The same for the bottom tier.' },
    { name: 'size', type: 'integer', min: 1, max: 1e6, default: 500, help: 'The mean delay of a defect, in ps.' },
    {
      name: 'rate',
      type: 'integer',
      min: 1,
      max: 1e6,
      default: 1,
      help: 'Chips in a million with a defect at any one fault.',
    },
  ],
  modes: ['test-per-scan'],
  async run(call, site) {
    const chip = chipFor(call, site);
    const layout = transitionLayoutFor(call, site);
    const { top, bottom, size, rate } = call.arguments as Record<string, number>;
    const nominal = netDelays(site.circuit, chip.constants);
    const slowed = nominal.map((delay, net) => delay * (1 + [top, bottom][chip.placement.tier[net]] / 100));
    const level = async (delays: Float64Array): Promise<number> =>
      rate * escapes(chip, size, longestPaths(site, delays), await testedPaths(site, layout, delays));
    const quality = await level(nominal);
    return { quality: { nominal: quality, slowed: top + bottom > 0 ? await level(slowed) : quality } };
  },
};

/** The sum over the faults of the chance that a defect's size lies between the two slacks. */
function escapes({ period }: Pick<Chip, 'period'>, size: number, longest: Float64Array, tested: Float64Array): number {
  const beyondSlack = (path: number): number => Math.exp(-Math.max(0, period - path) / size);
  return longest.reduce((sum, path, fault) => sum + Math.max(0, beyondSlack(path) - beyondSlack(tested[fault])), 0);
}

/** Where a fault's way on to a capturing cell starts: at its net, at the gate that it enters, or nowhere. */
function exitsOf({ circuit, faults }: ExtraSite): Int32Array {
  return faults.sink.map((sink, fault) => {
    if (sink === STEM) {
      return faults.net[fault];
    }
    return isPin(circuit, sink) ? gateOfPin(circuit, sink) : -1;
  });
}

function longestPaths(site: ExtraSite, delays: Float64Array): Float64Array {
  const { arrival, tail } = timeStatically(site.circuit, delays);
  const { net } = site.faults;
  return Float64Array.from(exitsOf(site), (exit, fault) => {
    const entered = exit < 0 || exit === net[fault] ? 0 : delays[exit];
    return arrival[net[fault]] + entered + (exit < 0 ? 0 : tail[exit]);
  });
}

/** For each fault the longest path on which a pattern detects it, or `-Infinity`. No fault is dropped. */
async function testedPaths(site: ExtraSite, layout: ScanLayout, delays: Float64Array): Promise<Float64Array> {
  const { circuit, faults, patterns, pace } = site;
  const simulator = new FaultSimulator(circuit, faults, site.stimulus(), layout);
  const frames = new ClockFrames(circuit, site.stimulus(), layout);
  const timing = new SensitisedTiming(circuit, delays);
  const exits = exitsOf(site);
  const tails = new Float32Array(32 * delays.length);
  const detecting = new Int32Array(faults.count * WORDS);
  const tested = new Float64Array(faults.count).fill(-Infinity);

  function lengthen(fault: number, lanes: number): void {
    const [net, exit] = [faults.net[fault], exits[fault]];
    const entered = exit < 0 || exit === net ? 0 : delays[exit];
    for (let left = lanes; left !== 0; left &= left - 1) {
      // An effect that passes only along several paths at once has no tail, and is given the shortest.
      const tail = exit < 0 ? 0 : Math.max(0, tails[32 * exit + lowestOne(left)]);
      tested[fault] = Math.max(tested[fault], timing.arrival[32 * net + lowestOne(left)] + entered + tail);
    }
  }

  simulator.live.set(range(faults.count));
  for (let block = 0; block < blockCount(patterns); block++) {
    const lanes = lanesIn(block, patterns);
    pace.report('Timing the detections', block / blockCount(patterns));
    simulator.good.simulate(block);
    frames.simulate(block);
    detecting.fill(0);
    simulator.detect(faults.count, lanes, (fault) => detecting.set(simulator.detectingLanes(fault), fault * WORDS));
    for (let word = 0; 32 * word < lanes; word++) {
      await pace.breathe();
      timing.launch(frames, word, laneMask(word, lanes));
      timing.traceTails(tails);
      for (let fault = 0; fault < faults.count; fault++) {
        lengthen(fault, detecting[fault * WORDS + word]);
      }
    }
  }
  return tested;
}
