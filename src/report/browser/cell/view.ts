import type { Cell } from '#numerics/geometry/cell';
import { box, button, download, element, remark } from '../dom.js';
import { COATING_COLOUR, familyColour } from './object.js';
import { CellRenderer } from './renderer.js';

interface CellViewOptions {
  width: number;
  caption: string;
  fileName: string;
}

const MAX_HEIGHT = 440;

/** Null once it is known that the browser has no WebGL. */
let renderer: CellRenderer | null | undefined;
let observer: IntersectionObserver | undefined;

/** The 3D view. It is drawn once it scrolls into sight, so that the page opens at once. */
export function cellView(cell: Cell, { width, caption, fileName }: CellViewOptions): HTMLElement {
  const height = Math.min(width, MAX_HEIGHT);
  const frame = box('stage');
  Object.assign(frame.style, { width: `${width}px`, height: `${height}px` });
  const save = button('Save PNG', async () => {
    const screenshot = await renderer?.screenshot();
    if (screenshot) {
      download(`${fileName}.png`, screenshot);
    }
  });
  const hint = remark(caption, 'Drag to turn it.');
  const view = element('figure', {}, frame, save, colourLegend(cell), hint);

  const draw = () => {
    observer?.disconnect();
    renderer = renderer === undefined ? createRenderer() : renderer;
    if (renderer === null) {
      view.replaceChildren(
        remark('The 3D view of the cell needs WebGL, which this browser lacks.'),
      );
    } else {
      frame.replaceChildren(renderer.canvas, ...renderer.labels);
      renderer.show(cell, width, height);
    }
  };
  if (renderer === undefined) {
    observer?.disconnect();
    observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && draw(),
    );
    observer.observe(frame);
    // Printing scrolls nothing into sight.
    window.onbeforeprint = draw;
  } else {
    window.onbeforeprint = null;
    draw();
  }
  return view;
}

function colourLegend({ particles }: Cell): HTMLElement | false {
  const families = [...new Set(particles.map(({ family = 0 }) => family))].sort((a, b) => a - b);
  const entries = families.map((family) => ({
    label: families.length > 1 ? `family ${family}` : 'particle',
    colour: familyColour(family),
  }));
  if (particles.some(({ coatingRatio }) => coatingRatio)) {
    entries.push({ label: 'coating', colour: COATING_COLOUR });
  }
  const swatches = entries.map(({ label, colour }) => {
    const swatch = element('span', {}, label);
    swatch.style.borderLeftColor = colour.getStyle();
    return swatch;
  });
  return entries.length > 1 && box('key', ...swatches);
}

function createRenderer(): CellRenderer | null {
  const canvas = element('canvas', { role: 'img', ariaLabel: 'A sample cell in three dimensions' });
  const context = canvas.getContext('webgl2', { antialias: true, alpha: false });
  return context && new CellRenderer(canvas, context);
}
