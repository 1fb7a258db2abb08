import type { CstNode, Grammar, GrammarAST, LexerResult, TokenBuilderOptions, ValueType } from 'langium';
import { DefaultLexer, DefaultTokenBuilder, DefaultValueConverter } from 'langium';

type Vocabulary = ReturnType<DefaultTokenBuilder['buildTokens']>;
type TokenType = ReturnType<DefaultTokenBuilder['buildKeywordToken']>;

/** Makes every keyword a kind of name, so that a new keyword never breaks a spec that uses the word. */
export class BistTokenBuilder extends DefaultTokenBuilder {
  override buildTokens(grammar: Grammar, options?: TokenBuilderOptions): Vocabulary {
    const tokens = super.buildTokens(grammar, options) as TokenType[];
    const names = tokens.filter((token) => token.name === 'ID');
    for (const token of tokens) {
      if (typeof token.PATTERN === 'string' && isPlainWord(token.PATTERN)) {
        token.CATEGORIES = names;
      }
    }
    return tokens;
  }
}

const DEEPEST_CALL = 50;

/** Stops at a parenthesis that is nested so deeply that the parser might overflow its stack. */
export class BistLexer extends DefaultLexer {
  override tokenize(text: string): LexerResult {
    const result = super.tokenize(text);
    let depth = 0;
    const tooDeep = result.tokens.findIndex(({ image }) => {
      depth = Math.max(0, depth + Number(image === '(') - Number(image === ')'));
      return depth > DEEPEST_CALL;
    });
    if (tooDeep >= 0) {
      const [{ startOffset: offset, startLine: line, startColumn: column }] = result.tokens.splice(tooDeep);
      result.errors.push({ offset, line, column, length: 1, message: 'Nested too deeply.' });
    }
    return result;
  }
}

/** Takes the text between quotes as it stands. */
export class BistValueConverter extends DefaultValueConverter {
  protected override runConverter(rule: GrammarAST.AbstractRule, input: string, node: CstNode): ValueType {
    return input.startsWith('"') ? input.slice(1, -1) : super.runConverter(rule, input, node);
  }
}

export function isPlainWord(text: string): boolean {
  return /^[_a-zA-Z]\w*$/.test(text);
}
