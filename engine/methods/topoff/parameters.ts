import type { StreamSource } from '../../hardware/decoder.js';
import type { Call, Mode, Parameter } from '../declaration.js';

export const TOPOFF_MODES: Mode[] = ['test-per-clock', 'test-per-scan'];

/** Every method that works from cubes takes these, after its own. */
export const DEMAND_PARAMETERS: Parameter[] = [
  {
    name: 'cubes',
    type: 'file',
    optional: true,
    help: 'A file of your own cubes, a row of 0, 1 and X for each, in place of test generation.',
  },
  {
    name: 'coverage',
    type: 'percent',
    optional: true,
    help: 'Keep only the cheapest cubes that bring the coverage this far.',
  },
];

export const STREAM_PARAMETER: Parameter = {
  name: 'stream',
  type: 'choice',
  choices: ['rom', 'tester'],
  fixed: true,
  default: 'rom',
  help: 'Where the coded bits come from: a ROM on the chip, or a tester on the pins bist_stream.',
};

export function streamSourceOf(call: Call): StreamSource {
  return call.arguments.stream === 'tester' ? 'tester' : 'rom';
}
