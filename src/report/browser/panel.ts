import type { ReportData } from '../data.js';
import { box, type Child, element, present } from './dom.js';

export interface Option {
  value: string;
  label: string;
  hint?: string;
}

export interface Page {
  data: ReportData;
  /** What the reader has chosen. It outlives the data, which a live page replaces. */
  choices: Map<string, string>;
  /** Of the page's content, in pixels. */
  width: number;
  showPoint(point: number): void;
}

export interface PageSection {
  id: string;
  title: string;
  /** Undefined where the campaign has nothing of this kind. */
  build(panel: Panel): Child[] | undefined;
}

const FIGURE_WIDTH = { least: 400, most: 640 };
const FIGURE_GAP = 24;

/**
 * A section of the page with its controls, in immediate mode: `build` adds a control and gets its
 * value in one call, and runs again whenever a control changes.
 */
export class Panel {
  readonly element: HTMLElement;
  private controls: HTMLElement[] = [];

  constructor(
    readonly page: Page,
    readonly section: PageSection,
  ) {
    this.element = element('section', { id: section.id });
    this.draw();
  }

  get data(): ReportData {
    return this.page.data;
  }

  /** As wide as two figures side by side allow, or one on a narrow page. */
  get figureWidth(): number {
    const half = Math.floor((this.page.width - FIGURE_GAP) / 2);
    return Math.min(half >= FIGURE_WIDTH.least ? half : this.page.width, FIGURE_WIDTH.most);
  }

  draw(): void {
    this.controls = [];
    const content = this.section.build(this);
    const controls = this.controls.length > 0 && box('controls', ...this.controls);
    const heading = element('h2', {}, this.section.title);
    this.element.hidden = content === undefined;
    this.element.replaceChildren(...present([heading, controls, ...(content ?? [])]));
  }

  /** Adds a menu, unless there is nothing to choose, and returns the value chosen. */
  select(key: string, label: string, options: Option[], initial = options[0].value): string {
    const chosen = this.page.choices.get(this.nameOf(key));
    const value = options.find((option) => option.value === chosen)?.value ?? initial;
    if (options.length > 1) {
      const menu = element(
        'select',
        { name: this.nameOf(key), onchange: () => this.choose(key, menu.value) },
        ...options.map((one) => new Option(one.label, one.value, false, one.value === value)),
      );
      this.controls.push(element('label', {}, element('span', {}, label), menu));
    }
    return value;
  }

  toggle(key: string, label: string, initial: boolean): boolean {
    const { tick, isOn } = this.checkbox(key, { label }, initial);
    this.controls.push(tick);
    return isOn;
  }

  /** Adds a collapsed list of checkboxes, and returns the values ticked: the initial ones first. */
  checklist(key: string, label: string, options: Option[], initial: string[]): string[] {
    const boxes = options.map((option) => ({
      value: option.value,
      ...this.checkbox(`${key} ${option.value}`, option, initial.includes(option.value)),
    }));
    const ticked = boxes.filter(({ isOn }) => isOn).map(({ value }) => value);
    if (options.length > 0) {
      const list = box('ticks', ...boxes.map(({ tick }) => tick));
      this.controls.push(
        this.collapsible(key, `${label} (${ticked.length} of ${options.length})`, list),
      );
    }
    return [...new Set([...initial.filter((value) => ticked.includes(value)), ...ticked])];
  }

  /** Content behind a summary line, which stays open once the reader has opened it. */
  collapsible(key: string, summary: string, ...content: Child[]): HTMLElement {
    const name = this.nameOf(`${key} open`);
    const { choices } = this.page;
    const line = element('summary', {}, summary);
    const details = element('details', { open: choices.get(name) === 'true' }, line, ...content);
    line.onclick = () => choices.set(name, String(!details.open));
    return details;
  }

  choose(key: string, value: string): void {
    const name = this.nameOf(key);
    this.page.choices.set(name, value);
    this.draw();
    document.getElementsByName(name)[0]?.focus({ preventScroll: true });
  }

  private checkbox(key: string, { label, hint = '' }: Omit<Option, 'value'>, initial: boolean) {
    const name = this.nameOf(key);
    const isOn = (this.page.choices.get(name) ?? String(initial)) === 'true';
    const onchange = () => this.choose(key, String(!isOn));
    const input = element('input', { type: 'checkbox', name, checked: isOn, onchange });
    return { isOn, tick: element('label', { className: 'tick', title: hint }, input, label) };
  }

  private nameOf(key: string): string {
    return `${this.section.id} ${key}`;
  }
}
