// Chromium, and ways to read a page as a person would.

import { chromium } from 'playwright-core';
import { systemTool } from '#test/support/outside';

export const CHROMIUM = systemTool('chromium');

export function launch() {
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-quic', '--disable-gpu'] });
}

/** Opens `address`. `errors` and `requests` grow for as long as the page is open. */
export async function openPage(browser, address, width = 1200) {
  const page = await browser.newPage({ viewport: { width, height: 700 } });
  page.setDefaultTimeout(180_000);
  const [errors, requests] = [[], []];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(address);
  return { page, errors, requests };
}

/** The text of each cell of each row of the first table in `selector`. */
export function readTable(page, selector) {
  return page
    .locator(`${selector} table`)
    .first()
    .evaluate((table) =>
      [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
    );
}

/**
 * Reads marks off a figure against its tick labels, as with a ruler. Gives the extent of each
 * element that `selector` finds: `{ left, right, low, high }`, with its middle as `x` and `y`.
 */
export function readMarks(figure, selector, { logX = false, logY = false } = {}) {
  const read = (svg, { selector, logX, logY }) => {
    const rulerOf = (axis, isLog) => {
      const labels = [...svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)];
      if (labels.length === 0) {
        return () => Number.NaN;
      }
      const [first, last] = [labels[0], labels.at(-1)].map((label) => {
        const value = Number(label.textContent.replace('−', '-').replaceAll(',', ''));
        const { e, f } = label.transform.baseVal[0].matrix;
        return { pixel: axis === 'x' ? e : f, value: isLog ? Math.log(value) : value };
      });
      const slope = (last.value - first.value) / (last.pixel - first.pixel);
      const linear = (pixel) => first.value + slope * (pixel - first.pixel);
      return (pixel) => (isLog ? Math.exp(linear(pixel)) : linear(pixel));
    };
    const [xAt, yAt] = [rulerOf('x', logX), rulerOf('y', logY)];
    return [...svg.querySelectorAll(selector)].map((mark) => {
      // A symbol is drawn about the origin and then moved.
      const moved = mark.transform.baseVal[0]?.matrix;
      const box = moved ? { x: moved.e, y: moved.f, width: 0, height: 0 } : mark.getBBox();
      return {
        left: xAt(box.x),
        right: xAt(box.x + box.width),
        high: yAt(box.y),
        low: yAt(box.y + box.height),
        x: xAt(box.x + box.width / 2),
        y: yAt(box.y + box.height / 2),
      };
    });
  };
  return figure.evaluate(read, { selector, logX, logY });
}
