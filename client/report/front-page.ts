// The page of a search: its front as a plot and as a table. Choosing a point asks the editor to write it into the spec.
import type { FrontPoint, FrontRequest, FrontView } from '../../engine/explore/view.js';
import type { MetricName } from '../../engine/flow/metrics.js';
import { formatMetric } from '../../engine/flow/metrics.js';
import type { Child } from './dom.js';
import { element, keepingPlace, note, section, table } from './dom.js';
import type { Axes } from './scatter.js';
import { scatter } from './scatter.js';

declare const acquireVsCodeApi: () => { postMessage(request: FrontRequest): void };
const editor = acquireVsCodeApi();

let shown: FrontView | undefined;
const axes: Axes = { x: 'area', y: 'power.peak' };

window.addEventListener('message', ({ data }: MessageEvent<FrontView | undefined>) => {
  shown = data;
  draw();
});
new MutationObserver(draw).observe(document.body, { attributeFilter: ['data-vscode-theme-kind'] });
editor.postMessage({ kind: 'ready' });

function draw(): void {
  const front = shown;
  if (!front) {
    return;
  }
  keepingPlace(() => {
    document.body.classList.toggle('dark', document.body.dataset.vscodeThemeKind?.endsWith('light') === false);
    document.querySelector('main')?.replaceWith(element('main', { className: 'front' }, ...contents(front)));
  });
}

function contents(front: FrontView): Child[] {
  const cancel = element('button', { id: 'cancel', onclick: () => editor.postMessage({ kind: 'cancel' }) }, 'Cancel');
  return [
    element('h1', {}, `Schemes for ${front.scheme}`),
    element(
      'p',
      { className: 'note' },
      `${front.running ? 'Searching: ' : ''}${front.status}. `,
      front.running && cancel,
    ),
    ...front.warnings.map((warning) => element('p', { className: 'bad' }, warning)),
    ...(front.points.length > 0 ? [plot(front), candidates(front)] : []),
  ];
}

function plot(front: FrontView): HTMLElement {
  const advice = 'Choose a point to write its scheme into the spec. Filled points meet every requirement.';
  const pickers = [axisPicker('y', front), 'against', axisPicker('x', front)];
  return section('Trade-off front', pickers, scatter(front, axes, choose), note(advice));
}

function axisPicker(axis: keyof Axes, { metrics }: FrontView): HTMLElement {
  const options = metrics.map((name) => element('option', { value: name, selected: name === axes[axis] }, name));
  const picker = element('select', { id: `axis-${axis}`, ariaLabel: `${axis} axis` }, ...options);
  picker.onchange = () => {
    axes[axis] = picker.value as MetricName;
    draw();
  };
  return picker;
}

function candidates({ points, metrics, chosen }: FrontView): HTMLElement {
  const rows = points.map((point) => {
    const name = element(
      'button',
      { id: `row-${point.name}`, className: 'link', onclick: () => choose(point) },
      point.name,
    );
    const mark = point.name === chosen && element('b', {}, ' in the spec');
    const label = element('div', {}, name, mark, element('br'), element('small', {}, point.summary));
    return [label, ...metrics.map((each) => figureCell(point, each))];
  });
  return section('Candidates', [], table(['', ...metrics], rows));
}

function figureCell({ figures, misses }: FrontPoint, name: MetricName): Child {
  const value = figures[name];
  const text = value === undefined ? '–' : formatMetric(name, value);
  const miss = misses.find(({ metric }) => metric === name);
  return miss ? element('span', { className: 'bad', title: `require ${miss.text}` }, `✗ ${text}`) : text;
}

function choose({ name }: FrontPoint): void {
  editor.postMessage({ kind: 'choose', name });
}
