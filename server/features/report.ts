import { URI } from 'langium';
import type { ReportedScheme } from '../../engine/emit/report.js';
import { buildReport } from '../../engine/emit/report.js';
import type { Report } from '../../engine/emit/report-data.js';
import type { Dated, LiveScheme } from '../live/live-scheme.js';
import type { Session } from '../live/session.js';

/** The report of a spec as it stands. A scheme stays as it was, marked as old, until its new run ends. */
export function reportOf(session: Session): Report {
  const schemes = session.schemes.flatMap((scheme): ReportedScheme[] => {
    const findings = findingsOf(scheme);
    if (!findings) {
      return [];
    }
    const requirements = scheme.plan.requirements.map((requirement) => {
      const verdict = session.verdict(scheme, requirement);
      return { requirement, verdict: verdict?.old === findings.old ? verdict : undefined };
    });
    return [{ name: scheme.plan.name, note: noteOn(findings), findings, requirements }];
  });
  return buildReport(URI.parse(session.uri).path.replace(/.*\//, ''), schemes, (file) => file);
}

const ids = new WeakMap<object, number>();
let lastId = 0;

/** Changes whenever the report does, and costs next to nothing. */
export function reportVersion(session: Session): string {
  const parts = session.schemes.map((scheme) => {
    const findings = findingsOf(scheme);
    const verdicts = scheme.plan.requirements.map((line) => [line.text, session.verdict(scheme, line)]);
    return [
      scheme.plan.name,
      findings && [
        idOf(findings.results),
        Object.keys(findings.results),
        findings.results.activity?.sampledClocks,
        findings.old,
      ],
      verdicts,
    ];
  });
  return JSON.stringify(parts);
}

function idOf(results: object): number {
  const id = ids.get(results) ?? ++lastId;
  ids.set(results, id);
  return id;
}

function findingsOf(scheme: LiveScheme): Dated | undefined {
  const complete = scheme.latest('activity');
  const powerIsDue = scheme.run.state === 'running' || scheme.run.state === 'waiting';
  return (powerIsDue ? complete : undefined) ?? scheme.latest('grading') ?? scheme.latest('outline');
}

function noteOn({ old, results }: Dated): string | undefined {
  if (old) {
    return 'old';
  }
  return results.activity ? undefined : 'unfinished';
}
