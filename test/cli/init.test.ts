import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCampaign } from '#campaign/load';
import { copyExample, listExamples } from '#operations/examples';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';

test('init writes a commented campaign that points at the JSON Schema', async () => {
  const cwd = scratchFolder();
  expect(await rvesweepJson(['init'], { cwd })).toMatchObject({
    file: 'campaign.yaml',
    example: 'quickstart',
  });
  const [modeline, comment] = readFileSync(join(cwd, 'campaign.yaml'), 'utf8').split('\n');
  const schema = new URL(modeline.replace('# yaml-language-server: $schema=', ''));
  expect(JSON.parse(readFileSync(schema, 'utf8')).title).toBe('rvesweep campaign');
  expect(comment).toMatch(/^# \w/);
});

test('init never overwrites', async () => {
  const file = writeInput(scratchFolder(), 'mine.yaml', 'mine');
  const { status, stderr } = await rvesweep(['init', file]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/exists already/);
  expect(readFileSync(file, 'utf8')).toBe('mine');
});

test('a copy of each example loads in an empty folder, under its new name', async () => {
  for (const { name, summary } of await listExamples()) {
    const file = join(scratchFolder(), 'new', 'my-study.yaml');
    await copyExample(name, file);
    expect((await loadCampaign(file)).name, name).toBe('my-study');
    expect(summary, name).not.toBe('');
  }
});

test('a misspelt example is refused with the nearest', async () => {
  const copy = copyExample('quikstart', join(scratchFolder(), 'a.yaml'));
  await expect(copy).rejects.toThrow(/did you mean quickstart/);
});
