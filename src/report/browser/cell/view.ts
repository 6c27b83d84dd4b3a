import type { Cell } from '../../../geometry/cell.js';
import { box, button, download, element, remark } from '../dom.js';
import { COATING_COLOUR, familyColour } from './colours.js';
import { Stage } from './stage.js';

interface CellViewOptions {
  width: number;
  caption: string;
  fileName: string;
}

const MOST_HEIGHT = 440;

/** Null once it is known that the browser has no WebGL. */
let stage: Stage | null | undefined;
let watcher: IntersectionObserver | undefined;

/** The 3D view. It is drawn once it scrolls into sight, so that the page opens at once. */
export function cellView(cell: Cell, { width, caption, fileName }: CellViewOptions): HTMLElement {
  const height = Math.min(width, MOST_HEIGHT);
  const frame = box('stage');
  Object.assign(frame.style, { width: `${width}px`, height: `${height}px` });
  const save = button('Save PNG', async () => {
    const picture = await stage?.picture();
    if (picture) {
      download(`${fileName}.png`, picture);
    }
  });
  const view = element(
    'figure',
    {},
    frame,
    save,
    colourKey(cell),
    remark(caption, 'Drag to turn it.'),
  );

  const draw = () => {
    watcher?.disconnect();
    stage = stage === undefined ? openStage() : stage;
    if (stage === null) {
      view.replaceChildren(
        remark('The 3D view of the cell needs WebGL, which this browser lacks.'),
      );
    } else {
      frame.replaceChildren(stage.canvas, ...stage.labels);
      stage.show(cell, width, height);
    }
  };
  if (stage === undefined) {
    watcher?.disconnect();
    watcher = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && draw(),
    );
    watcher.observe(frame);
    // Printing scrolls nothing into sight.
    window.onbeforeprint = draw;
  } else {
    window.onbeforeprint = null;
    draw();
  }
  return view;
}

function colourKey({ particles }: Cell): HTMLElement | false {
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

function openStage(): Stage | null {
  const canvas = element('canvas', { role: 'img', ariaLabel: 'A sample cell in three dimensions' });
  const context = canvas.getContext('webgl2', { antialias: true, alpha: false });
  return context && new Stage(canvas, context);
}
