// The report page: all schemes together, then one scheme in detail.
import type { Report, SchemeReport } from '../../engine/emit/report-data.js';
import { disposeCharts } from './chart.js';
import { coverageCurves, schemeLabel, sideBySide } from './comparison.js';
import { blockDiagram } from './diagram.js';
import type { Child } from './dom.js';
import { element, keepingPlace, note } from './dom.js';
import { isDark, onThemeChange, onUpdate } from './host.js';
import { modelDiagram, modelTradeOff } from './model.js';
import { powerByClock, powerByPattern, powerHistogram } from './power.js';
import { hottestNets, undetectedFaults } from './site-lists.js';
import { sequenceActivity, supplySections } from './supply.js';

let shown: Report | undefined;
let selected: string | undefined;

onUpdate(({ report, select }) => {
  shown = report;
  selected = select ?? selected;
  draw();
});

// Charts are painted, so they do not follow the style sheet when the theme changes.
onThemeChange(draw);

function draw(): void {
  const report = shown;
  if (!report) {
    return;
  }
  keepingPlace(() => {
    disposeCharts();
    document.body.classList.toggle('dark', isDark());
    document.title = `${report.title}: Bistro report`;
    document
      .querySelector('main')
      ?.replaceWith(element('main', {}, element('h1', {}, report.title), ...contents(report)));
  });
}

function contents(report: Report): Child[] {
  const scheme = report.schemes.find(({ name }) => name === selected) ?? report.schemes[0];
  if (!scheme) {
    return [note('There are no results yet. They appear here as soon as the spec has a scheme and no errors.')];
  }
  return [
    element('div', { className: 'grid' }, sideBySide(report), coverageCurves(report)),
    element('nav', { role: 'tablist' }, ...report.schemes.map((each, index) => tab(each, index, each === scheme))),
    ...details(scheme, report),
  ];
}

function tab(scheme: SchemeReport, index: number, isSelected: boolean): HTMLElement {
  function onclick(): void {
    selected = scheme.name;
    draw();
  }
  const properties = { id: `tab-${scheme.name}`, role: 'tab', ariaSelected: String(isSelected), onclick };
  return element('button', properties, schemeLabel(scheme, index));
}

function details(scheme: SchemeReport, report: Report): Child[] {
  const { name, power, undetected, hottest } = scheme;
  const misses = scheme.requirements.filter((line) => line.met === false || line.unproved);
  return [
    ...misses.map((line) =>
      line.unproved ? note(`? ${line.message}`) : element('p', { className: 'bad' }, `✗ ${line.message}`),
    ),
    scheme.sample !== undefined && note(scheme.sample),
    note(power ? 'Drag across a chart to zoom in, and double-click to zoom out.' : 'Power has not been measured yet.'),
    element(
      'div',
      { className: 'grid' },
      ...(power ? [powerByPattern(name, power), powerByClock(name, power), powerHistogram(name, power)] : []),
      ...(scheme.supply ? supplySections(name, scheme.supply) : []),
      scheme.sequence && sequenceActivity(name, scheme.sequence),
      blockDiagram(scheme),
      ...(scheme.model ? [modelDiagram(scheme.model), modelTradeOff(scheme.model)] : []),
      undetected && undetectedFaults(name, undetected, scheme.undetectedCount ?? 0, report),
      hottest && hottestNets(name, hottest, scheme.sample !== undefined, report),
    ),
  ];
}
