// Pages are built from elements and text nodes alone, never from markup, so users' text stays text.

export type Child = Node | string | false | null | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...present(children));
  return made;
}

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => Boolean(child));
}

export function box(className: string, ...children: Child[]): HTMLElement {
  return element('div', { className }, ...children);
}

/** A paragraph of small print from the sentences that apply. */
export function remark(...sentences: (string | false | undefined)[]): HTMLElement {
  return element('p', { className: 'remark' }, sentences.filter(Boolean).join(' '));
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, label);
}

/** A table that scrolls sideways where the page is too narrow for it. */
export function table(headings: Child[], rows: Child[][]): HTMLElement {
  const line = (tag: 'th' | 'td', cells: Child[]) =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const head = element('thead', {}, line('th', headings));
  const body = element('tbody', {}, ...rows.map((cells) => line('td', cells)));
  return box('scroller', element('table', {}, head, body));
}

export function download(fileName: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
