import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

/** The face and the direction of each stress component, in the order 11 22 33 23 13 12. */
const FACES = [0, 1, 2, 1, 0, 0];
const DIRECTIONS = [0, 1, 2, 2, 2, 1];

/**
 * Runs an exported deck as it is. For each increment it gives the mean `strain` (Voigt, engineering
 * shear) and the mean `stress`, or for conduction the gradient and the heat inflow.
 */
export function runCalculix(deck) {
  const { stdout } = spawnSync('ccx', ['-i', basename(deck, '.inp')], {
    cwd: dirname(deck),
    env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (/\*ERROR|\*WARNING/.test(stdout) || !stdout.includes('Job finished')) {
    throw new Error(
      `CalculiX objects to the deck:\n${stdout.slice(0, 1500)}\n${stdout.slice(-1500)}`,
    );
  }
  const text = readFileSync(deck.replace(/inp$/, 'dat'), 'utf8');
  const box = readFileSync(deck, 'utf8').match(/The box is (\S+) x (\S+) x (\S+) /);
  const size = box.slice(1).map(Number);
  const strains = valuesAfter(text, '(displacements|temperatures).* set REFERENCE');
  const onFaces = ['X', 'Y', 'Z'].map((axis) => valuesAfter(text, `total .* set ${axis}MAX`));
  const stress = (increment, face, component) =>
    (onFaces[face][increment][component] * size[face]) / (size[0] * size[1] * size[2]);
  return strains.map((strain, increment) => ({
    strain,
    stress:
      strain.length === 3
        ? [0, 1, 2].map((face) => stress(increment, face, 0))
        : FACES.map((face, component) => stress(increment, face, DIRECTIONS[component])),
  }));
}

/** The numbers of each block that has such a heading. */
function valuesAfter(text, heading) {
  const blocks = text.matchAll(new RegExp(`${heading}.*\\n\\n(?<block>(.+\\n)+)`, 'g'));
  return Array.from(blocks, ({ groups }) => groups.block.match(/-?\d\.\d+E[+-]\d+/g).map(Number));
}

/** The Voigt stiffness or the conductivity, from a deck of unit load cases. */
export function tensorByCalculix(deck) {
  const steps = runCalculix(deck);
  return steps.flatMap(({ strain, stress }, load) => stress.map((value) => value / strain[load]));
}
