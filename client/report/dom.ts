export type Child = Node | string | false | undefined;

/** Strings become text nodes, so nothing from a netlist is ever read as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function svg(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, String(value));
  }
  node.append(...children);
  return node;
}

/** A titled part of the page, with its buttons at the right of the title. */
export function section(title: string, tools: Child[], ...children: Child[]): HTMLElement {
  return element('section', {}, element('header', {}, element('h2', {}, title), ...tools), ...children);
}

export function note(text: string): HTMLElement {
  return element('p', { className: 'note' }, text);
}

export function table(head: Child[], rows: Child[][]): HTMLElement {
  const cells = (tag: 'th' | 'td', row: Child[]): HTMLElement =>
    element('tr', {}, ...row.map((cell) => element(tag, {}, cell)));
  const body = element('tbody', {}, ...rows.map((row) => cells('td', row)));
  return element('div', { className: 'scroller' }, element('table', {}, element('thead', {}, cells('th', head)), body));
}

const COLOURS = 6;

/** The colour of the scheme or line at `index`, as the style sheet has it for the present theme. */
export function colour(index: number): string {
  return themeColour(`series-${index % COLOURS}`);
}

export function themeColour(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

/** Runs `redraw`, then puts the scroll position and the focus back where they were. */
export function keepingPlace(redraw: () => void): void {
  const scrolled = window.scrollY;
  const focused = document.activeElement?.id ?? '';
  redraw();
  document.getElementById(focused)?.focus({ preventScroll: true });
  window.scrollTo(0, scrolled);
}
