import type { AstNode, LangiumDocument } from 'langium';
import { AstUtils, CstUtils, URI } from 'langium';
import { DefaultDefinitionProvider } from 'langium/lsp';
import type { DefinitionParams, LocationLink } from 'vscode-languageserver';
import { placeOf } from '../../engine/circuit/circuit.js';
import type { Place } from '../../engine/circuit/problem.js';
import { startOfFile } from '../../engine/circuit/problem.js';
import * as ast from '../../language/generated/ast.js';
import { resolvePath, toRange } from '../../language/places.js';
import type { BistServices } from '../services.js';

/** Besides a block's name, a signal leads to its line in the netlist and a path to its file. */
export class BistDefinitionProvider extends DefaultDefinitionProvider {
  constructor(private readonly services: BistServices) {
    super(services);
  }

  override async getDefinition(
    document: LangiumDocument,
    params: DefinitionParams,
  ): Promise<LocationLink[] | undefined> {
    const offset = document.textDocument.offsetAt(params.position);
    const leaf = CstUtils.findDeclarationNodeAtOffset(document.parseResult.value.$cstNode, offset);
    const place = leaf && (await this.placeBehind(leaf.astNode));
    if (!leaf || !place) {
      return super.getDefinition(document, params);
    }
    const range = toRange(place);
    const targetUri = URI.file(place.file).toString();
    return [{ targetUri, targetRange: range, targetSelectionRange: range, originSelectionRange: leaf.range }];
  }

  private async placeBehind(node: AstNode): Promise<Place | undefined> {
    if (ast.isPath(node) && !ast.isEmitItem(node.$container)) {
      return startOfFile(resolvePath(node).path);
    }
    const cut = cutOf(node);
    if (!ast.isNetlistName(node) || !cut?.netlist) {
      return undefined;
    }
    const netlist = await this.services.shared.live.Netlists.ofBlock(cut);
    const net = netlist?.netOf(node.text);
    return netlist && net !== undefined ? placeOf(netlist.circuit, net) : startOfFile(resolvePath(cut.netlist).path);
  }
}

/** The cut whose netlist the names in a block belong to. */
export function cutOf(node: AstNode): ast.Cut | undefined {
  const block = AstUtils.getContainerOfType(node, ast.isBlock);
  if (block && 'cut' in block) {
    return block.cut?.ref;
  }
  if (ast.isScheme(block)) {
    return cutTestedBy(block);
  }
  return ast.isCut(block) ? block : undefined;
}

function cutTestedBy(scheme: ast.Scheme): ast.Cut | undefined {
  const line = new Set([scheme]);
  for (const { items, parent } of line) {
    const cut = items.find(ast.isUseCutItem)?.cut?.ref ?? items.find(ast.isUseScanItem)?.scan?.ref?.cut?.ref;
    if (cut || !parent?.ref) {
      return cut;
    }
    line.add(parent.ref);
  }
  return undefined;
}
