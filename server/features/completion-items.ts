import { readdir } from 'node:fs/promises';
import path from 'node:path';
import type { AstNode } from 'langium';
import { AstUtils } from 'langium';
import type { CompletionItem } from 'vscode-languageserver';
import { CompletionItemKind as Kind, InsertTextFormat } from 'vscode-languageserver';
import { quoteName } from '../../engine/circuit/cut-plan.js';
import { METRICS } from '../../engine/flow/metrics.js';
import type { Parameter } from '../../engine/methods/declaration.js';
import { METHODS } from '../../engine/methods/registry.js';
import * as ast from '../../language/generated/ast.js';
import type { ItemEntry } from '../../language/items/entry.js';
import { EMIT_WORDS } from '../../language/lower/scheme.js';
import { fileOf } from '../../language/places.js';
import { DECLARATIONS, entryAround, entryOf } from '../../language/vocabulary.js';
import type { NetlistIndex } from '../live/netlist-index.js';
import type { Cursor } from './cursor.js';
import { codeBlock, markdown } from './markdown.js';
import { methodHelp, parameterHelp } from './method-help.js';
import { openCallAt } from './open-call.js';

/** A longer list is cut short, and the editor asks again as the word grows. */
export const MOST_ITEMS = 500;

export function keyword(word: string, rule: string, holder: AstNode): CompletionItem[] {
  const entry: Partial<ItemEntry> | undefined = entryOf(rule);
  if (entry?.keyword !== word) {
    const worthOffering = word !== 'x' && /^(\w+|[<>]=?)$/.test(word);
    return worthOffering ? [{ label: word, kind: Kind.Keyword }] : [];
  }
  const siblings: AstNode[] = AstUtils.getContainerOfType(holder, ast.isBlock)?.items ?? [];
  if (!entry.repeats && siblings.some((item) => item.$type === rule)) {
    return [];
  }
  const documentation = markdown(entry.help, codeBlock(entry.example ?? ''));
  const snippet = entry.snippet && {
    insertText: `${word} ${entry.snippet}`,
    insertTextFormat: InsertTextFormat.Snippet,
  };
  return [{ label: word, kind: Kind.Keyword, documentation, ...snippet }];
}

export function references(blocks: ast.Block[], type: string | undefined): CompletionItem[] {
  return blocks
    .filter((block) => block.$type === type)
    .map((block) => ({ label: block.name, kind: Kind.Reference, detail: DECLARATIONS[block.$type].keyword }));
}

export function metrics(): CompletionItem[] {
  return Object.entries(METRICS).map(([label, { help }]) => ({ label, kind: Kind.Property, documentation: help }));
}

export function emitKinds(listed: string[]): CompletionItem[] {
  const open = EMIT_WORDS.filter((word) => !listed.includes(word) && (word !== 'nothing' || listed.length === 0));
  return choices(open);
}

/** What may stand after the keyword `slot`, or as an argument of the call that the cursor is in. */
export function values(cursor: Cursor, slot: string | undefined, blocks: ast.Block[]): CompletionItem[] {
  const call = openCallAt(cursor);
  if (!call) {
    return slotValues(slot, blocks);
  }
  const names = call.named ? [] : call.unfilled.map(parameterName);
  return [...(call.active ? argumentValues(call.active, blocks) : []), ...names];
}

function slotValues(slot: string | undefined, blocks: ast.Block[]): CompletionItem[] {
  const methods = METHODS.filter((method) => method.slot === slot).map((method) => {
    const needsArguments = method.parameters.some((parameter) => !parameter.optional && !('default' in parameter));
    const withoutArguments = slot === 'faults' ? '' : '()';
    return {
      label: method.name,
      kind: Kind.Function,
      detail: method.summary,
      documentation: methodHelp(method),
      insertText: method.name + (needsArguments ? '($1)' : withoutArguments),
      insertTextFormat: InsertTextFormat.Snippet,
    };
  });
  return slot === 'generator' ? [...references(blocks, 'Lfsr'), ...methods] : methods;
}

function argumentValues(parameter: Parameter, blocks: ast.Block[]): CompletionItem[] {
  switch (parameter.type) {
    case 'generator':
      return slotValues('generator', blocks);
    case 'lfsr':
      return references(blocks, 'Lfsr');
    case 'boolean':
      return choices(['true', 'false']);
    case 'choice':
      return choices(parameter.choices);
    default:
      return [];
  }
}

function parameterName(parameter: Parameter): CompletionItem {
  const { name } = parameter;
  return {
    label: `${name}:`,
    kind: Kind.Field,
    insertText: `${name}: `,
    // After the values.
    sortText: `~${name}`,
    documentation: markdown(parameterHelp(parameter)),
  };
}

function choices(words: string[]): CompletionItem[] {
  return words.map((label) => ({ label, kind: Kind.EnumMember }));
}

/** Ports, scan cells or the module, as the item takes them, less those that its block already lists. */
export function netlistNames(cursor: Cursor, holder: AstNode, netlist: NetlistIndex | undefined): CompletionItem[] {
  const block = AstUtils.getContainerOfType(holder, ast.isBlock);
  const { names: kind }: Partial<ItemEntry> = entryOf(entryAround(holder)?.$type ?? '') ?? {};
  if (!netlist || !block || !kind) {
    return [];
  }
  const listed = new Set(
    AstUtils.streamAllContents(block)
      .filter(ast.isNetlistName)
      .map((name) => name.text),
  );
  const quoted = cursor.typed.startsWith('"');
  const items: CompletionItem[] = [];
  for (const { name, net } of netlist.search(kind, cursor.typed.replace('"', ''))) {
    if (items.length === MOST_ITEMS) {
      break;
    }
    if (!listed.has(name)) {
      items.push({
        label: name,
        kind: Kind.Variable,
        detail: netlist.roleOf(name, net),
        insertText: quoted ? `"${name}"` : quoteName(name),
        filterText: quoted ? `"${name}"` : name,
      });
    }
  }
  return items;
}

/** The entries of the folder typed so far. An import takes specs, `emit` folders, and the rest any other file. */
export async function paths(cursor: Cursor, spec: ast.Spec, holder: string): Promise<CompletionItem[]> {
  const typed = cursor.typed.startsWith('"') ? cursor.typed.slice(1) : '';
  const folder = typed.replace(/[^/\\]*$/, '');
  const absolute = path.resolve(path.dirname(fileOf(spec)), folder);
  const entries = await readdir(absolute, { withFileTypes: true }).catch(() => []);
  const takes = (name: string): boolean => holder !== 'EmitItem' && name.endsWith('.bist') === (holder === 'Import');
  return entries
    .filter((entry) => !entry.name.startsWith('.') && path.join(absolute, entry.name) !== fileOf(spec))
    .filter((entry) => entry.isDirectory() || takes(entry.name))
    .map((entry) => {
      const label = entry.isDirectory() ? `${entry.name}/` : entry.name;
      const quoted = `"${folder}${label}"`;
      const item = { label, filterText: cursor.typed.startsWith('"') ? quoted : label };
      if (!entry.isDirectory()) {
        return { ...item, kind: Kind.File, insertText: quoted };
      }
      // The cursor stays inside the quotes, ready for the next part of the path.
      const insertText = `"${(folder + label).replace(/[\\$}]/g, '\\$&')}$0"`;
      return { ...item, kind: Kind.Folder, insertText, insertTextFormat: InsertTextFormat.Snippet };
    });
}
