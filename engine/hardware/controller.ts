import type { Expression, Signal } from './expression.js';
import { and, not, ONE, or, signal, ZERO } from './expression.js';
import type { BlockBuilder, HardwareBuilder } from './hardware.js';
import type { AtSpeed } from './pacer.js';
import { buildPacer } from './pacer.js';
import { PINS } from './pins.js';
import { buildCounter } from './registers.js';

/** The signals by which the controller steers the other blocks. Each acts on the coming clock edge. */
export interface Control {
  /** A test begins: every register takes its starting value. */
  restart: Signal;
  /** The generator's output is used, and it moves on. */
  advance: Signal;
  /** The present pattern ends. With scan this is the capture clock, on which the generator does not advance. */
  nextPattern: Signal;
  /** The number of the present pattern, from 0. */
  pattern: Signal;
  /** The MISR takes in its inputs. */
  compact: Signal;
  /** The MISR is compared with the golden signature, and the test ends. */
  comparing: Signal;
  testing: Signal;
}

export interface ScanControl extends Control {
  scanEnable: Signal;
  /** Output-holding scan cells, where the scheme has them, keep showing what they showed. */
  hold?: Signal;
}

/** Clocks from the one after `start` was sampled up to the one that raises `done`, less those that a gate withholds. */
export function cyclesOf(patterns: number, shifts: number, atSpeed?: AtSpeed): number {
  const compare = 1;
  return shifts + patterns * (shifts + 1 + Number(atSpeed?.launch === 'capture')) + shifts + compare;
}

/**
 * One pattern on each clock. The generator stays on the last pattern, so that the end of the test toggles nothing.
 * `prepare` builds a phase that comes first, and returns the signal of its last clock.
 */
export function buildPerClockController(
  hardware: HardwareBuilder,
  patterns: number,
  prepare = (_: BlockBuilder, restart: Signal): Signal => restart,
): Control {
  const block = hardware.block('controller', `${patterns} patterns, one per clock`);
  const { testing, comparing, restart } = buildRun(block);
  const applying = flag(block, 'applying');
  const counter = buildCounter(block, 'pattern', { modulus: patterns, clear: restart, advance: applying });
  block.update(applying, { value: or(prepare(block, restart), and(applying, not(counter.last))) });
  block.update(comparing, { value: and(applying, counter.last) });
  const advance = block.wire('advance', and(applying, not(counter.last)));
  return { restart, advance, nextPattern: advance, pattern: counter.count, compact: applying, comparing, testing };
}

/** Flush the chains; load and capture each pattern; unload the last response; compare. One flag for each phase. */
export function buildScanController(
  hardware: HardwareBuilder,
  patterns: number,
  { shifts, holdsOutputs, atSpeed }: { shifts: number; holdsOutputs?: boolean; atSpeed?: AtSpeed },
): ScanControl {
  const block = hardware.block('controller', `${patterns} patterns of ${shifts} shifts and a capture`);
  const { testing, comparing, restart } = buildRun(block);
  const flushing = flag(
    block,
    'flushing',
    'Zeros fill the chains while the MISR holds, so that no unknown reaches it.',
  );
  const loading = flag(block, 'loading', 'A pattern shifts in while the response before it shifts out.');
  const launching = atSpeed?.launch === 'capture' ? flag(block, 'launching') : undefined;
  const capturing = flag(block, 'capturing');
  const unloading = flag(block, 'unloading', 'The last response shifts out.');

  const shifting = or(flushing, loading, unloading);
  const shift = buildCounter(block, 'shift', { modulus: shifts, clear: restart, advance: shifting });
  const pattern = buildCounter(block, 'pattern', { modulus: patterns, clear: restart, advance: capturing });
  const goesOn = (phase: Signal): Expression => and(phase, not(shift.last));
  const ends = (phase: Signal): Expression => and(phase, shift.last);

  block.update(flushing, { value: or(restart, goesOn(flushing)) });
  block.update(loading, { value: or(ends(flushing), and(capturing, not(pattern.last)), goesOn(loading)) });
  block.update(launching ?? capturing, { value: ends(loading) });
  if (launching) {
    block.update(capturing, { value: launching });
  }
  block.update(unloading, { value: or(and(capturing, pattern.last), goesOn(unloading)) });
  block.update(comparing, { value: ends(unloading) });
  if (atSpeed) {
    buildPacer(hardware, atSpeed.divider, testing, capturing);
  }

  return {
    restart,
    advance: loading,
    nextPattern: capturing,
    pattern: pattern.count,
    compact: block.wire('compact', or(loading, unloading)),
    scanEnable:
      atSpeed?.launch === 'shift'
        ? buildPipelinedEnable(block, and(or(restart, testing), not(ends(loading)), not(comparing)))
        : block.wire(PINS.scanEnable, and(testing, not(launching ? or(launching, capturing) : capturing))),
    hold: holdsOutputs ? buildHold(block, flushing, or(loading, unloading, comparing)) : undefined,
    comparing,
    testing,
  };
}

function buildPipelinedEnable(block: BlockBuilder, early: Expression): Signal {
  const comment = 'Falls between launch and capture, so it comes straight from a flip-flop. Copy that as timing needs.';
  const enable = flag(block, PINS.scanEnable, comment);
  block.update(enable, { value: block.wire('scan_enable_early', early, 'Has a whole shift period to settle.') });
  return enable;
}

function buildHold(block: BlockBuilder, flushing: Signal, shifting: Expression): Signal {
  const flushed = flag(
    block,
    'just_flushed',
    'For this one clock the cells show their zeros, so that they hold no unknown.',
  );
  block.update(flushed, { value: flushing });
  return block.wire(PINS.hold, and(shifting, not(flushed)));
}

/** What every controller has: the start of a test, and its end. */
function buildRun(block: BlockBuilder): Pick<Control, 'testing' | 'comparing' | 'restart'> {
  const testing = flag(block, PINS.testing, 'Straight from a flip-flop, because it switches clocks.');
  const comparing = flag(block, 'comparing');
  const done = flag(block, PINS.done);
  const restart = block.wire(PINS.restart, and(signal(PINS.start), not(testing)), 'A start during a test is ignored.');
  block.update(testing, { when: restart, value: ONE }, { when: comparing, value: ZERO });
  block.update(done, { when: restart, value: ZERO }, { when: comparing, value: ONE });
  return { testing, comparing, restart };
}

function flag(block: BlockBuilder, name: string, comment?: string): Signal {
  return block.register(name, 1, { reset: 0n, comment });
}
