import type { Circuit } from '../../engine/circuit/circuit.js';
import type { FileReference } from '../../engine/circuit/cut-plan.js';
import type { Problem } from '../../engine/circuit/problem.js';
import { detectFormat } from '../../engine/formats/detect.js';
import { readPatterns, type PatternSet } from '../../engine/formats/patterns.js';
import { readStil } from '../../engine/formats/stil/read.js';
import { readText } from './read-text.js';

/** Reads full-scan patterns from STIL, a `.pat` file or plain rows. Warnings are added to `problems`. */
export function loadPatternFile({ path, at }: FileReference, circuit: Circuit, problems: Problem[]): PatternSet {
  const text = readText(path, at);
  const isStil = detectFormat({ file: path, text }) === 'stil';
  return isStil ? readStil(text, path, circuit, problems) : readPatterns(text, path, circuit);
}
