import type { LangiumDocument } from 'langium';
import type { InlayHintProvider } from 'langium/lsp';
import type { InlayHint, InlayHintParams } from 'vscode-languageserver';
import { formatFigure, metric } from '../../engine/flow/metrics.js';
import type { RequirementPlan } from '../../engine/flow/plan.js';
import { verdictMark } from '../../engine/flow/requirements.js';
import * as ast from '../../language/generated/ast.js';
import { requirementText } from '../../language/lower/requirement.js';
import type { LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';
import type { Sessions } from '../live/sessions.js';
import { markOld } from './figures.js';

/** The measured value beside each `require`: the scheme's own, then that of each scheme that inherits the line. */
export class BistInlayHintProvider implements InlayHintProvider {
  constructor(private readonly sessions: Sessions) {}

  getInlayHints(document: LangiumDocument, { range }: InlayHintParams): InlayHint[] {
    const session = this.sessions.get(document.uri);
    const { blocks } = document.parseResult.value as ast.Spec;
    const items = blocks.filter(ast.isScheme).flatMap((scheme) => scheme.items.filter(ast.isRequireItem));
    return items.flatMap((item) => {
      const position = item.$cstNode?.range.end;
      if (!session || !position || position.line < range.start.line || position.line > range.end.line) {
        return [];
      }
      const hints = holdersOf(item, session).flatMap(({ scheme, requirement }) => {
        const hint = hintFor(scheme, requirement, session);
        const heir = scheme.plan.name === item.$container.name ? '' : `${scheme.plan.name} `;
        return hint ? [{ label: heir + hint.label, tooltip: `${scheme.plan.name}: ${hint.tooltip}` }] : [];
      });
      const label = hints.map((hint) => hint.label).join(' · ');
      const tooltip = hints.map((hint) => hint.tooltip).join('\n');
      return hints.length > 0 ? [{ position, label, tooltip, paddingLeft: true }] : [];
    });
  }
}

/** The schemes that must meet a line, its own first. The line is found by its text, which holds in half-typed specs. */
export function holdersOf(
  item: ast.RequireItem,
  session: Session,
): { scheme: LiveScheme; requirement: RequirementPlan }[] {
  const owner = session.schemes.find(({ plan }) => plan.name === item.$container.name);
  const line = owner?.plan.requirements.findLast(({ text }) => text === requirementText(item));
  if (!owner || !line) {
    return [];
  }
  const isLine = ({ at }: RequirementPlan): boolean => JSON.stringify(at) === JSON.stringify(line.at);
  const heirs = session.schemes.filter((scheme) => scheme !== owner && scheme.plan.requirements.some(isLine));
  return [owner, ...heirs].map((scheme) => ({ scheme, requirement: line }));
}

function hintFor(
  scheme: LiveScheme,
  requirement: RequirementPlan,
  session: Session,
): { label: string; tooltip: string } | undefined {
  const verdict = session.verdict(scheme, requirement);
  if (!verdict) {
    return undefined;
  }
  const { met, value, limit, unproved, old, message } = verdict;
  const results = scheme.latest(metric(requirement.metric).needs)?.results;
  const figure = value === undefined || !results ? 'none' : formatFigure(requirement.metric, value, results);
  const share =
    requirement.of && value !== undefined && limit
      ? ` = ${((requirement.limit * value) / limit).toFixed(1)}% of ${requirement.of.name}`
      : '';
  return { label: markOld(`${verdictMark({ met, unproved })} ${figure}${share}`, old), tooltip: message };
}
