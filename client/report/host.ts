import type { PageRequest, PageUpdate, Report, Site } from '../../engine/emit/report-data.js';
import type { Cell } from './csv.js';
import { toCsv } from './csv.js';
import { element } from './dom.js';

// The page runs in an editor's webview or, as an emitted file, in a browser. Only this file knows which.
declare const acquireVsCodeApi: (() => { postMessage(request: PageRequest): void }) | undefined;
const editor = typeof acquireVsCodeApi === 'function' ? acquireVsCodeApi() : undefined;

export function onUpdate(show: (update: PageUpdate) => void): void {
  if (editor) {
    window.addEventListener('message', (event: MessageEvent<PageUpdate>) => show(event.data));
    editor.postMessage({ kind: 'ready' });
  } else {
    show(JSON.parse(document.getElementById('content')?.textContent ?? '') as PageUpdate);
  }
}

const systemDark = matchMedia('(prefers-color-scheme: dark)');

export function isDark(): boolean {
  return editor ? !document.body.dataset.vscodeThemeKind?.endsWith('light') : systemDark.matches;
}

export function onThemeChange(listener: () => void): void {
  new MutationObserver(listener).observe(document.body, { attributeFilter: ['data-vscode-theme-kind'] });
  systemDark.addEventListener('change', listener);
}

/** `alu.v:12`, leading to that line. */
export function linkTo({ file, line }: Site, report: Report): HTMLElement {
  const parts = report.files[file].split(/[/\\]/);
  const label = `${parts.at(-1)}:${line}`;
  if (!editor) {
    return element('a', { href: parts.map(encodeURIComponent).join('/') }, label);
  }
  return element(
    'button',
    { className: 'link', onclick: () => editor.postMessage({ kind: 'open', file, line }) },
    label,
  );
}

export function csvButton(name: string, rows: () => Cell[][]): HTMLElement {
  return element('button', { title: `Export ${name}.csv`, onclick: () => save(`${name}.csv`, toCsv(rows())) }, 'CSV');
}

function save(name: string, text: string): void {
  if (editor) {
    editor.postMessage({ kind: 'save', name, text });
    return;
  }
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  element('a', { href, download: name }).click();
  URL.revokeObjectURL(href);
}
