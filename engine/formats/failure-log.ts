import type { Place } from '../circuit/problem.js';
import { refuse, startOfFile } from '../circuit/problem.js';
import { quote, splitLines, withoutComment } from './text.js';

/** What a failing chip showed. It holds signatures or responses, not both. */
export interface FailureLog {
  /** The golden signature of the scheme that was run, which tells whose log this is. */
  golden: { value: bigint; at: Place };
  /** The signatures of tests cut short at so many patterns, in rising order. */
  signatures: { patterns: number; value: bigint; at: Place }[];
  /** The responses that were wrong. Patterns count from 1. */
  responses: { pattern: number; bits: string; at: Place }[];
  /** The patterns that the responses cover, where the tester stopped early. */
  tested?: { patterns: number; at: Place };
}

const FORMS = "A line is 'golden 0x…', 'signature PATTERNS 0x…', 'response PATTERN BITS' or 'tested PATTERNS'.";

/** `*`, `#` and `//` start a comment. */
export function readFailureLog(text: string, file: string): FailureLog {
  const log: Partial<FailureLog> & Pick<FailureLog, 'signatures' | 'responses'> = { signatures: [], responses: [] };
  splitLines(text).forEach((written, index) => {
    const line = withoutComment(written).trim();
    const at = { file, line: index + 1, column: 1 };
    const [keyword, ...fields] = line.split(/\s+/);
    if (/^golden\s+0x[\da-f]+$/i.test(line) && !log.golden) {
      log.golden = { value: BigInt(fields[0]), at };
    } else if (/^signature\s+\d+\s+0x[\da-f]+$/i.test(line)) {
      log.signatures.push({ patterns: Number(fields[0]), value: BigInt(fields[1]), at });
    } else if (/^response\s+\d+\s+[01]+$/i.test(line)) {
      log.responses.push({ pattern: Number(fields[0]), bits: fields[1], at });
    } else if (/^tested\s+\d+$/i.test(line) && !log.tested) {
      log.tested = { patterns: Number(fields[0]), at };
    } else if (line !== '') {
      refuse(at, `Cannot read this ${quote(keyword)} line. ${FORMS} The first and the last stand once.`);
    }
  });
  return checked(log, startOfFile(file));
}

function checked(log: Omit<FailureLog, 'golden'> & Partial<FailureLog>, start: Place): FailureLog {
  const { golden, signatures, responses } = log;
  if (!golden) {
    refuse(start, "The log does not say which test it is of. Add 'golden 0x…' with the scheme's own signature.");
  }
  if (signatures.length > 0 && responses.length > 0) {
    refuse(responses[0].at, 'A log holds signatures or responses, not both. Split it in two.');
  }
  if (signatures.length + responses.length === 0) {
    refuse(start, `The log holds no signature and no response. ${FORMS}`);
  }
  const seen = new Set<number>();
  for (const [number, at] of [
    ...signatures.map((each) => [each.patterns, each.at] as const),
    ...responses.map((each) => [each.pattern, each.at] as const),
  ]) {
    if (seen.has(number)) {
      refuse(at, `An earlier line has the same number, ${number}. Remove one of the two.`);
    }
    seen.add(number);
  }
  return { ...log, golden, signatures: signatures.toSorted((a, b) => a.patterns - b.patterns) };
}
