import type { AstNode, CstNode, LangiumDocument } from 'langium';
import { CstUtils, GrammarAST, GrammarUtils } from 'langium';
import type { HoverProvider } from 'langium/lsp';
import type { Hover, HoverParams, MarkupContent } from 'vscode-languageserver';
import { isMetricName, metric } from '../../engine/flow/metrics.js';
import { findMethod } from '../../engine/methods/registry.js';
import { parameterOf, slotOf } from '../../language/calls.js';
import * as ast from '../../language/generated/ast.js';
import { Lowering } from '../../language/lower/lowering.js';
import { lowerRegister } from '../../language/lower/register.js';
import { DECLARATIONS, entryOf } from '../../language/vocabulary.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';
import type { BistServices } from '../services.js';
import { cutOf } from './definition.js';
import { markOld } from './figures.js';
import { generatorTransitions, registerHelp, schemesFedBy } from './hover-register.js';
import { chainHelp, schemeHelp } from './hover-scheme.js';
import { cutHelp, signalHelp } from './hover-signal.js';
import { holdersOf } from './inlay-hints.js';
import { codeBlock, literal, markdown } from './markdown.js';
import { methodHelp, parameterHelp } from './method-help.js';

type Help = MarkupContent | undefined;

/** Answers from what is already known, and so never waits for a simulation. */
export class BistHoverProvider implements HoverProvider {
  constructor(private readonly services: BistServices) {}

  async getHoverContent(document: LangiumDocument, { position }: HoverParams): Promise<Hover | undefined> {
    const offset = document.textDocument.offsetAt(position);
    const leaf = CstUtils.findDeclarationNodeAtOffset(document.parseResult.value.$cstNode, offset);
    const session = this.services.shared.live.Sessions.get(document.uri);
    const contents = leaf && !leaf.hidden && session ? await this.helpAt(leaf, session) : undefined;
    return contents && { contents, range: leaf?.range };
  }

  private async helpAt(leaf: CstNode, session: Session): Promise<Help> {
    const node = leaf.astNode;
    const [declaration] = this.services.references.References.findDeclarations(leaf);
    const entry = entryOf(node.$type);
    if (declaration && !ast.isWord(node)) {
      return this.helpOn(declaration, session);
    }
    if (entry && GrammarAST.isKeyword(leaf.grammarSource) && leaf.text === entry.keyword) {
      const transitions = ast.isGeneratorItem(node) && generatorTransitions(this.schemeAround(node, session));
      return markdown(entry.help, codeBlock(entry.example), transitions);
    }
    if (ast.isMethodArgument(node) && GrammarUtils.findAssignment(leaf)?.feature === 'parameter') {
      return parameterHover(node);
    }
    return this.helpOn(node, session);
  }

  private async helpOn(node: AstNode, session: Session): Promise<Help> {
    const { schemes } = session;
    if (ast.isScheme(node)) {
      return schemeHelp(node.name, session.scheme(node.name));
    }
    if (ast.isRegister(node)) {
      return this.registerHover(node, schemes);
    }
    if (ast.isScan(node) || ast.isChainItem(node)) {
      const scan = ast.isScan(node) ? node : node.$container;
      const users = schemes.filter(({ plan }) => plan.test.scan?.name === scan.name);
      return chainHelp(scan.name, ast.isScan(node) ? undefined : node.name, users);
    }
    if (ast.isCut(node) || ast.isNetlistName(node)) {
      return this.netlistHover(node, schemes);
    }
    if (ast.isRequireItem(node)) {
      return requirementHover(node, session);
    }
    if (ast.isWord(node) || ast.isMethodCall(node)) {
      return this.valueHover(node, session);
    }
    if (ast.isBlock(node)) {
      return markdown(codeBlock(node.$cstNode?.text ?? ''), DECLARATIONS[node.$type].help);
    }
    // A part of an item, such as a number or a term, stands for the block that it describes.
    const holder = node.$container;
    if (holder && !ast.isScheme(holder) && !ast.isSpec(holder)) {
      return this.helpOn(holder, session);
    }
    const entry = entryOf(node.$type);
    return entry && markdown(entry.help);
  }

  private async valueHover(value: ast.Word | ast.MethodCall, session: Session): Promise<Help> {
    if (ast.isWord(value) && value.target.ref) {
      return this.helpOn(value.target.ref, session);
    }
    const method = slotOf(value) && findMethod(ast.isWord(value) ? value.target.$refText : value.method);
    if (!method) {
      return ast.isMethodArgument(value.$container) ? parameterHover(value.$container) : undefined;
    }
    const transitions =
      ast.isGeneratorItem(value.$container) && generatorTransitions(this.schemeAround(value.$container, session));
    return methodHelp(method, transitions);
  }

  private registerHover(register: ast.Register, schemes: LiveScheme[]): Help {
    const isWhole = register.name && register.$cstNode?.root.astNode.$document?.parseResult.parserErrors.length === 0;
    const lowering = new Lowering(this.services.references.Imports);
    const plan = isWhole ? lowerRegister(register, lowering) : undefined;
    if (!plan || lowering.failed) {
      return undefined;
    }
    return registerHelp(
      plan,
      ast.isLfsr(register) ? 'lfsr' : 'misr',
      ast.isLfsr(register) ? schemesFedBy(plan, schemes) : [],
    );
  }

  private async netlistHover(node: ast.Cut | ast.NetlistName, schemes: LiveScheme[]): Promise<Help> {
    const cut = cutOf(node);
    const netlist = cut && (await this.services.shared.live.Netlists.atOnce(cut));
    if (!netlist || netlist === 'loading') {
      return netlist && markdown('The netlist is still being read.');
    }
    const users = schemes.filter(({ plan }) => plan.test.cut.name === cut.name);
    const isSignal = ast.isNetlistName(node) && !ast.isTopItem(node.$container);
    return isSignal ? signalHelp(node.text, netlist, users) : cutHelp(cut.name, netlist.circuit, users);
  }

  private schemeAround(item: ast.GeneratorItem, session: Session): LiveScheme[] {
    return session.schemes.filter(({ plan }) => plan.name === item.$container.name);
  }
}

function parameterHover(argument: ast.MethodArgument): Help {
  const parameter = parameterOf(argument);
  return parameter && markdown(parameterHelp(parameter));
}

function requirementHover(item: ast.RequireItem, session: Session): Help {
  if (!isMetricName(item.metric)) {
    return undefined;
  }
  const verdicts = holdersOf(item, session).map(({ scheme, requirement }) => {
    const verdict = session.verdict(scheme, requirement);
    return verdict && `**${literal(markOld(scheme.plan.name, verdict.old))}**: ${literal(verdict.message)}`;
  });
  return markdown(codeBlock(item.metric), metric(item.metric).help, ...verdicts);
}
