import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '#errors';
import { readCell, writeCell } from '#formats/cells/file';
import { soundCell } from '#test/numerics/packing/support';
import { turned } from '#test/numerics/packing/validator';
import { scratchFolder, writeInput } from '#test/support/cli';

function read(content, name = 'cell.csv', options = {}) {
  return readCell(writeInput(scratchFolder(), name, content), options);
}

async function refusal(content, name) {
  const error = await read(content, name).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

const TWO_SPHERES = {
  size: [1, 1, 1],
  particles: [
    { shape: 'sphere', center: [0.25, 0.5, 0.5], radius: 0.125 },
    { shape: 'sphere', center: [0.75, 0.5, 0.25], radius: 0.2 },
  ],
};

test.for(['cell.json', 'cell.csv'])('%s holds every kind of particle, to the bit', async (name) => {
  const families = [
    { shape: 'sphere', coating: { thickness: 0.1 } },
    { shape: 'cylinder', aspectRatio: { min: 1, max: 3 } },
    { shape: 'drilled-spheroid', boreAxis: 'transverse', boreRatio: 0.2 },
    { shape: 'crossed-spheroids', orientation: 'aligned' },
    { shape: 'fibre' },
  ].map((family) => ({ ...family, count: 3, volumeFraction: 0.03 }));
  const { cell } = await soundCell(families, { cell: { size: [3e-6, 2e-6, 2.5e-6] } });
  const file = join(scratchFolder(), name);
  for (const written of [cell, { size: [2, 1, 1], particles: [] }]) {
    writeCell(file, written);
    expect(await readCell(file)).toEqual(written);
  }
});

describe('a table', () => {
  test.for([
    ['a plain header', 'x,y,z,radius\n0.25,0.5,0.5,0.125\n0.75,0.5,0.25,0.2\n'],
    ['no header', '0.25,0.5,0.5,0.125\n0.75,0.5,0.25,0.2'],
    ['aligned columns', '  0.25   0.5  0.5   0.125\n  0.75   0.5  0.25  0.2\n'],
    ["NumPy's header", '# x y z r\n2.5e-01 5e-01 5e-01 1.25e-01\n7.5e-01 5e-01 2.5e-01 2e-01\n'],
    ['a header in a comment, in another order', '# r x y z\n.125 .25 .5 .5\n.2 .75 .5 .25\n'],
    ['decimal commas', '\ufeffX;Y;Z;R\r\n0,25;0,5;0,5;0,125\r\n0,75;0,5;0,25;0,2\r\n'],
    ['diameters and ids', 'id,d,cx,cy,cz,mass\n7,0.25,0.25,0.5,0.5,3\n8,0.4,0.75,0.5,0.25,9\n'],
    ["pandas's index", ',x,y,z,r\n0,0.25,0.5,0.5,0.125\n1,0.75,0.5,0.25,0.2\n'],
    [
      'a title and units',
      'Scan 4\n\nx (mm)\ty (mm)\tz (mm)\tRadius [mm]\n.25\t.5\t.5\t.125\n.75\t.5\t.25\t.2\n',
    ],
    ['UTF-16', Buffer.from('\ufeffx,y,z,r\n.25,.5,.5,.125\n.75,.5,.25,.2\n', 'utf16le')],
  ])('with %s is read', async ([, content]) => {
    expect(await read(content)).toEqual(TWO_SPHERES);
  });

  test.for([
    ['# size: 20 10 10', [20, 10, 10]],
    ['# box = 20x10x12.5', [20, 10, 12.5]],
    ['size: 20,10,10', [20, 10, 10]],
    ['# size: 12,5', [12.5, 12.5, 12.5]],
    ['# size: 20 10 10,,,', [20, 10, 10]],
  ])('takes its box from "%s"', async ([line, size]) => {
    expect((await read(`${line}\nx,y,z,r\n1,2,3,1\n8,8,8,1\n`)).size).toEqual(size);
  });

  test("takes the caller's box only if it gives none", async () => {
    const options = { size: [10, 10, 10] };
    const rows = 'x,y,z,r\n1,2,3,1\n8,8,8,1\n';
    expect((await read(rows, 'cell.csv', options)).size).toEqual([10, 10, 10]);
    expect((await read(`# size: 12\n${rows}`, 'cell.csv', options)).size).toEqual([12, 12, 12]);
  });

  test('may give an axis in place of a rotation, and leave a spheroid unnamed', async () => {
    const { particles } = await read('x,y,z,r,aspect,axisX,axisY,axisZ\n.5,.5,.5,.1,3,0,3,-4\n');
    expect(particles[0]).toMatchObject({ shape: 'spheroid', aspectRatio: 3 });
    expect(turned(particles[0], [1, 0, 0])).toEqual([0, 0.6, -0.8].map((v) => expect.closeTo(v)));
  });

  test.for([
    ['', /the file is empty/],
    ['x,y,z,radius\n', /:1: no particles follow the header/],
    ['x,y,radius\n.5,.5,.1\n', /:1: no column gives z/],
    ['x,y,z,r,radius\n.5,.5,.5,.1,.1\n', /two columns give radius/],
    ['x,y,z,r,aspectRato\n.5,.5,.5,.1,3\n', /did you mean aspectRatio/],
    ['x (mm),y (mm),z (mm),r (µm)\n.5,.5,.5,.1\n', /share one unit, not mm and µm/],
    ['x,y,z,r\n.5,.5,.5,.1\n.2,NaN,.2,.1\n', /:3: y = "NaN": expected a number/],
    ['.5,.5,.5,.1\n.2,.2,.2,-.1\n', /:2: radius = -0\.1: expected a number above 0/],
    ['x,y,z,d\n.5,.5,.5,\n', /:2: diameter is missing/],
    ['1,.5,.5,.5,.1\n2,.2,.2,.2,.1\n', /expected a header such as x,y,z,radius/],
    ['x,y,z,r\n10,20,30,4\n50,60,70,4\n', /no box is given.*40 × 40 × 40.*# size:/],
    ['x,y,z,r\n1e-6,2e-6,3e-6,4e-7\n5e-6,6e-6,7e-6,4e-7\n', /no box is given/],
    ['# size: 1e-5\nx,y,z,r\n1,2,3,0.4\n', /are both in the same unit\?/],
    ['sample,x,y,z,r\n0,.2,.2,.2,.1\n1,.7,.7,.7,.1\n', /several samples/],
    ['point,sample,x,y,z,r\n0,0,.2,.2,.2,.1\n1,0,.7,.7,.7,.1\n', /several samples/],
  ])('%j is refused', async ([content, message]) => {
    expect(await refusal(content)).toMatch(message);
  });
});

describe('JSON', () => {
  const SPHEROID = { shape: 'spheroid', center: [0.5, 0.5, 0.5], radius: 0.1 };
  const cellOf = (fields) => ({ size: [1, 1, 1], particles: [{ ...SPHEROID, ...fields }] });

  test('may spell names freely, and round a quaternion', async () => {
    const particle = { Shape: 'Drilled_Sphere', centre: [0, 0, 0], radius: 0.1, family: null };
    const cell = await read({ particles: [{ ...particle, rotation: [0.71, 0, 0, 0.71] }] });
    expect(cell.particles).toEqual([
      {
        shape: 'drilled-sphere',
        center: [0, 0, 0],
        radius: 0.1,
        rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2].map((part) => expect.closeTo(part, 14)),
      },
    ]);
  });

  test.for([
    ['{\n"size": [1, 1, 1],\n}', /cell\.json:3: this is not valid JSON/],
    [[SPHEROID], /expected an object/],
    [{ ...cellOf(), format: 'rvesweep-cell/2' }, /expected "rvesweep-cell\/1"/],
    [{ ...cellOf(), size: [1, 0, 1] }, /expected edges above 0/],
    [{ size: [1, 1, 1] }, /particles is missing/],
    [cellOf({ shape: 'sphreoid' }), /particle 0: shape = "sphreoid".*did you mean spheroid/],
    [cellOf({ aspectRato: 3 }), /did you mean aspectRatio/],
    [cellOf({ center: [0.5, 0.5] }), /expected 3 numbers/],
    [cellOf({ radius: undefined }), /radius is missing/],
    [cellOf({ rotation: [90, 0, 0, 1] }), /quaternion \(w, x, y, z\) of length 1/],
    [cellOf({ shape: 'sphere', aspectRatio: 2 }), /the shape sphere has no aspectRatio/],
    [cellOf({ shape: 'fibre', axis: [0, 0, 1] }), /a fibre runs along x/],
    [cellOf({ family: 1.5 }), /expected a whole number/],
  ])('is refused, case %#', async ([content, message]) => {
    expect(await refusal(content, 'cell.json')).toMatch(message);
  });
});

describe('overlapping particles', () => {
  test('are named with their lines and depth, across faces too', async () => {
    const rows = ['.05,.5,.5,.1', '.5,.5,.5,.1', '.9,.5,.5,.1', '.5,.68,.5,.1', '.5,.1,.1,.1'];
    const [, ...pairs] = (await refusal(`x,y,z,r\n${rows.join('\n')}`)).split('\n  ');
    expect(pairs).toEqual([
      'particle 0 (line 2) and particle 2 (line 4) overlap by 0.05',
      'particle 1 (line 3) and particle 3 (line 5) overlap by 0.02',
    ]);
  });

  test('are found where no centre or tip of one lies in the other', async () => {
    const rod = { shape: 'cylinder', aspectRatio: 6, radius: 0.05 };
    const cellAt = (z) => ({
      particles: [
        { ...rod, center: [0.4, 0.4, 0.5] },
        { ...rod, center: [0.58, 0.58, z], axis: [0, 1, 0] },
      ],
    });
    expect(await refusal(cellAt(0.59))).toContain('particle 0 and particle 1 overlap by 0.01');
    expect(await refusal(cellAt(0.5))).toContain('particle 0 and particle 1 overlap');
    expect((await read(cellAt(0.601))).particles).toHaveLength(2);
  });

  test.for([
    ['x,y,z,r\n0,.5,.5,.1\n1,.5,.5,.1\n', /list each particle once, without its periodic copies/],
    ['x,y,z,r,aspect\n.5,.5,.5,.1,6\n', /overlaps its own periodic image by 0\.\d/],
    ['x,y,z,r,coatingRatio\n.3,.5,.5,.1,.5\n.55,.5,.5,.1,.5\n', /overlap by 0\.05/],
    ['x,y,z,r,shape\n.1,.5,.5,.1,fibre\n.7,.5,.65,.1,sphere\n', /overlap by 0\.05/],
  ])('in %j are explained', async ([content, message]) => {
    expect(await refusal(content)).toMatch(message);
  });

  test('may just touch', async () => {
    expect((await read('x,y,z,r\n.25,.5,.5,.25\n.75,.5,.5,.25\n')).particles).toHaveLength(2);
  });
});
