import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '#test/support/outside';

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
