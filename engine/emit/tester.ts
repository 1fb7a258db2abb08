/** The data that a tester gives a decoder on `bist_stream`. */
import type { Words } from '../hardware/hardware.js';
import { PINS } from '../hardware/pins.js';
import { range } from '../math/bits.js';
import { declaredRange, hexVerilog } from './expression-verilog.js';

export const TESTER_PORTS = [PINS.stream, PINS.streamTake];

/** A word to the line, in binary, as `$readmemb` reads it. */
export function* streamLines({ width, words }: Words): Generator<string> {
  yield `// ${words.length} words for bist_stream. Hold each until an edge of bist_clock finds bist_stream_take high.\n`;
  yield words.map((word) => `${word.toString(2).padStart(width, '0')}\n`).join('');
}

const BITS_ON_A_LINE = 256;

/** The part of the testbench that plays the tester. The data stands in it, so that it runs from any folder. */
export function testerVerilog({ width, words }: Words): string[] {
  const perLine = Math.ceil(BITS_ON_A_LINE / width);
  // One word more than the data, so that the pins are never unknown.
  const lines = range(Math.floor(words.length / perLine) + 1).map((line) => {
    const part = words.slice(line * perLine, (line + 1) * perLine);
    const joined = part.reduceRight((high, word) => (high << BigInt(width)) | word, 0n);
    return hexVerilog(perLine * width, joined);
  });
  return [
    '// The tester. Its first word stands lowest.',
    `wire ${declaredRange(lines.length * perLine * width)}data = {`,
    ...lines.reverse().map((line, index) => `  ${line}${index < lines.length - 1 ? ',' : ''}`),
    '};',
    'integer taken = 0;',
    `wire ${declaredRange(width)}${PINS.stream} = data[${width} * taken +: ${width}];`,
    `wire ${PINS.streamTake};`,
    'always @(posedge clock)',
    '  if (start) taken <= 0;',
    `  else if (${PINS.streamTake}) taken <= taken + 1;`,
  ];
}
