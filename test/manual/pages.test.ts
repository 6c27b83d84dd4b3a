import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { hasPython, ROOT } from '../support/outside.js';
import { Reader } from './reader.js';

test.skipIf(!hasPython())("the README's commands do what it says", async () => {
  const reader = await Reader.start();
  const printed = await reader.follow('README.md');
  expect(printed).toContain(
    'quickstart: 12 points, 120 samples (120 computed, 0 reused, 0 failed)',
  );
  expect(printed).toContain('study: 12 points, 36 samples');
  expect(existsSync(join(reader.folder, 'rvesweep-data/quickstart/report.html'))).toBe(true);
});

test.skipIf(!hasPython())('the tutorial and the lines that read the tables run', async () => {
  const reader = await Reader.start();
  await reader.type('npm link');
  const tutorial = await reader.follow('docs/tutorial.md');
  expect(tutorial).toContain('16 samples (16 computed, 0 reused');
  expect(tutorial).toContain('24 samples (8 computed, 16 reused');
  for (const file of ['tables/particles.csv', 'composite.inp', 'stress.vti', 'cell.inp']) {
    expect(existsSync(join(reader.folder, file)), file).toBe(true);
  }
  const tables = await reader.follow('docs/tables.md');
  expect(tables).toMatch(/moriTanakaShear.*correlation.*b'unit': b'Pa'/s);
});

/** The anchor that GitHub gives each heading. */
function anchorsOf(file) {
  return [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test('every link in the manual leads somewhere', () => {
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).map((file) => `docs/${file}`);
  const pages = ['README.md', 'CONTRIBUTING.md', ...docs].filter((file) => file.endsWith('.md'));
  const broken = [];
  for (const page of pages) {
    const path = join(ROOT, page);
    const links = readFileSync(path, 'utf8').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g);
    for (const [link, file, anchor] of links) {
      const target = file === '' ? path : join(dirname(path), file);
      if (!existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))) {
        broken.push(`${page}: ${link}`);
      }
    }
  }
  expect(pages.length).toBeGreaterThan(10);
  expect(broken).toEqual([]);
});
