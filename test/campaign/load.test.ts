import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { describeChanges } from '#campaign/changes';
import { loadCampaign } from '#campaign/load';
import { checkCampaignName } from '#campaign/name';
import { BASE, load, refusal } from './support.js';

const MATERIALS = 'matrix: { E: 75, nu: 0.3 }\nparticles: { material: void }\n';

describe('a campaign', () => {
  test('resolves to SI, with its defaults', async () => {
    const campaign = await load(BASE.replace('name: study\n', ''));
    expect(campaign).toMatchObject({ name: 'study', bareModuli: false, warnings: [] });
    expect(campaign.points).toMatchObject([
      {
        seed: 1,
        confidence: 0.95,
        samples: { min: 1, max: 1 },
        analysis: { type: 'elastic' },
        recipe: { size: [1, 1, 1], families: [{ count: 30, volumeFraction: 0.2 }] },
        phases: { matrix: { elasticity: { E: 75e9, nu: 0.3 } } },
      },
    ]);
  });

  test('is plain JSON, and its document loads as an object to the same points', async () => {
    const campaign = await load(`${BASE}sweep: { Matrix.NU: [0.2, 0.25] }`, { set: ['count=20'] });
    expect(JSON.parse(JSON.stringify(campaign))).toEqual(campaign);
    expect(await loadCampaign(campaign.document)).toEqual(campaign);
  });

  test('may leave out what a command does not need', async () => {
    const geometry = 'particles: { shape: sphere, count: 30, volumeFraction: 0.2 }';
    expect((await load(geometry, { needs: 'geometry' })).points[0].phases.matrix).toEqual({});
    expect(await refusal(geometry)).toMatch(/matrix/);
    expect((await load(MATERIALS, { needs: 'materials' })).points[0].recipe).toBeUndefined();
    expect(await refusal(MATERIALS)).toMatch(/volumeFraction/);
    const uncounted = BASE.replace('  count: 30\n', '');
    expect((await load(uncounted, { needs: 'estimate' })).points[0].recipe).toBeDefined();
    expect(await refusal(uncounted)).toMatch(/particles.count/);
  });

  test('finds images beside its file, and knows them by their content', async () => {
    const text = `${MATERIALS}cell: { size: [1, 2, 3] }\nsamples: 5\nimage: { axes: zyx }
sweep: { image: [a.npy, b.npy] }`;
    const { points, warnings } = await load(text, { files: { 'a.npy': 'one', 'b.npy': 'two' } });
    const digest = createHash('sha256').update('two').digest('hex');
    const path = expect.stringMatching(/b\.npy$/);
    expect(points[1].image).toEqual({ path, digest, size: [1, 2, 3], axes: 'zyx' });
    expect(points[1]).toMatchObject({ swept: { imageFile: 'b.npy' }, samples: { max: 1 } });
    expect(warnings).toEqual([expect.stringMatching(/one sample/)]);
    const given = await load(BASE, { image: points[1].image.path });
    expect(given.points[0].image).toEqual({ path, digest });
    expect(given.points[0].recipe).toBeUndefined();
    expect(await refusal(`${MATERIALS}image: gone.npy`)).toMatch(
      /:3: image.file = gone.npy: .*no such/,
    );
  });

  test('warns of a proportion that no shape has', async () => {
    const text = `${BASE}  aspectRatio: 2\n`;
    const unused = expect.stringMatching(
      /:8: particles.aspectRatio = 2: .*no effect on the shape sphere/,
    );
    expect((await load(text)).warnings).toEqual([unused]);
    expect((await load(`${text}sweep: { shape: [spheroid, sphere] }`)).warnings).toEqual([]);
  });

  test('warns of a tolerance that may have lost its per cent sign', async () => {
    const warningsOf = async (value) =>
      (await load(`${BASE}samples: { precision: ${value} }`)).warnings;
    expect(await warningsOf('0.2')).toEqual([
      expect.stringMatching(/read as 20%; if you mean 0.2%/),
    ]);
    expect(await warningsOf('20%')).toEqual([]);
  });

  test('watches a result column for its precision', async () => {
    const rule = async (fields) => (await load(`${BASE}samples: { ${fields} }`)).points[0].samples;
    expect(await rule('precision: 0.2%, of: Shear')).toEqual({
      min: 8,
      max: 200,
      precision: 0.002,
      of: 'shear',
    });
    expect(await rule('precision: 1%, max: 5')).toEqual({
      min: 5,
      max: 5,
      precision: 0.01,
      of: 'bulk',
    });
  });
});

describe('the unit of moduli', () => {
  const bare = BASE.replaceAll(' GPa', '');
  const yielding = (text, stress) =>
    text.replace('nu: 0.3', `nu: 0.3, plasticity: { yieldStress: ${stress}, h: 0, q: 1 }`);

  test('is the typed one if all are bare', async () => {
    const campaign = await load(`${bare}sweep: { matrix.E: { from: 70, to: 80, count: 2 } }`);
    expect(campaign.bareModuli).toBe(true);
    expect(campaign.points[0].phases.matrix.elasticity.E).toBe(70);
  });

  test('cannot be mixed, even across points', async () => {
    const both = /study.yaml:2: matrix.E = 75: .*particles.material.E = 400 GPa \(study.yaml:4\)/;
    expect(await refusal(BASE.replace('75 GPa', '75'))).toMatch(both);
    expect(await refusal(`${BASE}sweep: { matrix.E: [70 GPa, 80] }`)).toMatch(/:8: matrix.E = 80/);
    expect(await refusal(yielding(bare, '200 MPa'))).toMatch(
      /matrix.E = 75: .*yieldStress = 200 MPa/,
    );
  });

  test('is Pa for any other bare stress, with a warning', async () => {
    const { warnings, points } = await load(yielding(BASE, '2e8'));
    expect(points[0].phases.matrix.plasticity.yieldStress).toBe(2e8);
    expect(warnings).toEqual([expect.stringMatching(/yieldStress = 2e8: .*read in SI/)]);
  });

  test('is doubted at an implausible contrast', async () => {
    const { warnings } = await load(BASE.replace('75 GPa', '75 MPa'));
    expect(warnings).toEqual([
      expect.stringMatching(/:4: particles.material: .*5330 times stiffer/),
    ]);
  });
});

describe('a name', () => {
  test.each([
    '../up',
    'a/b',
    'a\\b',
    '.hidden',
    '..',
    'Catalogue.db-wal',
    'nul',
    '',
    'a.',
    'a\n',
    '-x',
    'x'.repeat(101),
  ])('cannot be %j', (name) =>
    expect(() => checkCampaignName(name)).toThrow(/cannot name a campaign/),
  );

  test('is kept as it was typed', async () => {
    for (const name of ['2026.10', 'Größe 3 (v1.2)']) {
      expect((await load(BASE.replace('study', name))).name).toBe(name);
    }
  });
});

test('changes are listed field by field, and a new spelling is none', async () => {
  const before = await load(`${BASE}samples: 10\nseed: 3\nsweep: { matrix.nu: [0.2, 0.25] }`);
  const respelt = BASE.replace('75 GPa', '75000MPa').replace('Fraction: 0.2', '_fraction: 20%');
  const after = await load(
    `${respelt}samples: 30\nconfidence: 0.9\nsweep: { matrix.nu: [20%, 0.3] }`,
  );
  expect(describeChanges(before.document, after.document)).toEqual([
    'samples: 10 → 30',
    'seed: removed 3',
    'sweep.matrix.nu: added 0.3',
    'sweep.matrix.nu: removed 0.25',
    'confidence: added 0.9',
  ]);
});
