import { readFileSync } from 'node:fs';
import { readBench } from '../../engine/formats/bench.js';
import { shared } from './paths.js';

export function sharedBench(...parts: string[]) {
  return readBench(readFileSync(shared(...parts), 'utf8'), shared(...parts));
}

export function iscas(name: string) {
  return sharedBench('benchmarks', name.startsWith('c') ? 'iscas85' : 'iscas89', `${name}.bench`);
}

/** The lines of a file of the golden results, less comments. */
export function goldenLines(file: string) {
  const lines = readFileSync(shared('reference/golden', file), 'utf8').split('\n');
  return lines.filter((line) => line !== '' && !line.startsWith('*'));
}

export function goldenPatterns(name: string) {
  return goldenLines(`${name}.pat`).map((line) => Uint8Array.from(line.split(' ')[1], Number));
}

/** For each pattern, the good outputs and the number of faults that it is the first to detect. */
export function goldenResponses(name: string) {
  return goldenLines(`${name}.resp`).map((line) => {
    const [, outputs, detected] = line.split(' ');
    return { outputs, detected: Number(detected) };
  });
}
