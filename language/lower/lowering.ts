import type { AstNode, Reference } from 'langium';
import type { Named } from '../../engine/circuit/cut-plan.js';
import type { Fix, Place, Problem } from '../../engine/circuit/problem.js';
import type { Block, NetlistName } from '../generated/ast.js';
import type { Imports } from '../imports.js';
import { fileOf, placeOf, toPlace } from '../places.js';
import { unknownWord } from '../spelling.js';
import type { BlockType } from '../vocabulary.js';
import { DECLARATIONS } from '../vocabulary.js';

/**
 * Collects what is wrong while a syntax tree becomes a plan. Lowering goes on after an error, with any value that
 * will do, so that the user sees every mistake at once; a plan with errors is never used.
 */
export class Lowering {
  /** A block is lowered anew for each use of it, and its problems are kept once. */
  private readonly found = new Map<string, Problem>();

  constructor(readonly imports: Imports) {}

  get problems(): Problem[] {
    return [...this.found.values()];
  }

  get failed(): boolean {
    return this.problems.some((problem) => problem.severity === 'error');
  }

  report(problem: Problem): void {
    this.found.set(JSON.stringify([problem.at, problem.message]), problem);
  }

  error(at: Place, message: string, fix?: Fix): void {
    this.report({ severity: 'error', at, message, ...(fix && { fix }) });
  }

  /** The block that a name in `holder` stands for. */
  resolve<T extends Block>(holder: AstNode, reference: Reference<T>, type: T['$type']): T | undefined {
    if (!reference.ref) {
      const at = reference.$refNode ? toPlace(fileOf(holder), reference.$refNode.range) : placeOf(holder);
      this.report(unknownBlock(at, reference.$refText, type, this.imports.blocksSeenFrom(holder)));
    }
    return reference.ref;
  }
}

export function lowerName(node: NetlistName): Named {
  return { name: node.text, at: placeOf(node) };
}

function unknownBlock(at: Place, name: string, type: BlockType, blocks: Block[]): Problem {
  const { keyword, example } = DECLARATIONS[type];
  const known = blocks.filter((block) => block.$type === type).map((block) => block.name);
  const namesake = blocks.find((block) => block.name === name);
  const cause = namesake
    ? `'${name}' is declared with ${DECLARATIONS[namesake.$type].keyword}, and this takes one declared with ${keyword}.`
    : `No ${keyword} is named '${name}'.`;
  const advice = known.length > 0 ? `Choose from: ${known.join(', ')}.` : `Declare one, as in: ${example}`;
  return unknownWord(at, name, known, cause, advice);
}
