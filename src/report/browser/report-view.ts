import type { ReportData } from '../data.js';
import { element } from './dom.js';
import { type Page, Panel } from './panel.js';
import { campaignSection } from './sections/campaign.js';
import { cellSizeSection } from './sections/cell-size.js';
import { heading } from './sections/heading.js';
import { notesSection } from './sections/notes.js';
import { packingSection } from './sections/packing.js';
import { pointSection } from './sections/point.js';
import { resultsSection } from './sections/results.js';
import { samplingSection } from './sections/sampling.js';
import { summarySection } from './sections/summary-table.js';
import { curvesSection, layersSection } from './sections/traces.js';
import { AS_TYPED } from './wording/units.js';

/** In the order of the page. */
const SECTIONS = [
  notesSection,
  curvesSection,
  layersSection,
  resultsSection,
  pointSection,
  summarySection,
  cellSizeSection,
  samplingSection,
  packingSection,
  campaignSection,
];

const MIN_WIDTH = 280;
const RESIZE_DEBOUNCE_MS = 150;

/** One campaign's report, in a file or on the live page. */
export class ReportView {
  private readonly choices = new Map<string, string>();
  private data: ReportData | undefined;
  private drawnWidth = 0;

  constructor(private readonly root: HTMLElement) {
    let timer = 0;
    const fit = () => root.clientWidth !== this.drawnWidth && this.draw();
    addEventListener('resize', () => {
      clearTimeout(timer);
      timer = window.setTimeout(fit, RESIZE_DEBOUNCE_MS);
    });
  }

  /** Keeps what the reader has chosen so far. */
  show(data: ReportData): void {
    this.data = data;
    if (data.bareModuli) {
      relabelStresses(data);
    }
    this.draw();
  }

  private draw(): void {
    const { data, choices, root } = this;
    if (data === undefined) {
      return;
    }
    this.drawnWidth = root.clientWidth;
    const showPoint = (point: number) => {
      const panel = panels[SECTIONS.indexOf(pointSection)];
      panel.choose('point', String(point));
      panel.element.scrollIntoView();
    };
    const page: Page = { data, choices, width: Math.max(this.drawnWidth, MIN_WIDTH), showPoint };
    const panels = SECTIONS.map((section) => new Panel(page, section));
    const isMain = ({ section }: Panel) =>
      section === notesSection || (section === packingSection && data.analyses.join() === 'none');
    // Where nothing is solved, the histograms are what the campaign is about.
    const shown = panels
      .filter((panel) => !panel.element.hidden)
      .sort((a, b) => Number(isMain(b)) - Number(isMain(a)));
    const links = shown.map(({ section }) =>
      element('a', { href: `#${section.id}` }, section.title),
    );
    const sections = shown.map((panel) => panel.element);
    const focused = document.activeElement?.getAttribute('name');
    root.replaceChildren(heading(data), element('nav', {}, ...links), ...sections);
    if (focused) {
      document.getElementsByName(focused)[0]?.focus({ preventScroll: true });
    }
  }
}

function relabelStresses({ fields, results, details }: ReportData): void {
  const traces = details.flatMap(({ curves = [], layers = [] }) => [...curves, ...layers]);
  for (const quantity of [...fields, ...results, ...traces]) {
    quantity.unit = quantity.unit.replace('Pa', AS_TYPED);
  }
}
