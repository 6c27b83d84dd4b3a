// Names as people type them: in any letter case, with or without `_`, `-` and spaces.

const SPELLINGS: [RegExp, string][] = [
  [/fiber/g, 'fibre'],
  [/centered/g, 'centred'],
  [/centre$/, 'center'],
  [/ised/g, 'ized'],
  [/ν/g, 'nu'],
];

/** The canonical form, which all spellings of one name share. */
function foldName(name: string): string {
  const lower = name.normalize('NFKC').toLowerCase();
  const joined = lower.replace(/[\s_\-\u200b-\u2015\u2212\ufeff]/g, '');
  return SPELLINGS.reduce((text, [other, ours]) => text.replace(other, ours), joined);
}

/** The one of `names` that `given` spells. */
export function matchName<Name extends string>(
  given: string,
  names: readonly Name[],
): Name | undefined {
  if (names.includes(given as Name)) {
    return given as Name;
  }
  const folded = foldName(given);
  const matches = names.filter((name) => foldName(name) === folded);
  return matches.length === 1 ? matches[0] : undefined;
}

/** The name that `given` is most likely a typo of, if any is close. */
export function nearestName(given: string, names: readonly string[]): string | undefined {
  const typed = foldName(given.slice(0, 100));
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const name of names) {
    const folded = foldName(name);
    const distance = editDistance(typed, folded);
    if (distance < least && distance < Math.max(typed.length, folded.length)) {
      nearest = name;
      least = distance;
    }
  }
  return nearest ?? names.find((name) => overlaps(typed, foldName(name)));
}

function overlaps(first: string, second: string): boolean {
  const longEnough = Math.min(first.length, second.length) >= 3;
  return longEnough && (first.includes(second) || second.includes(first));
}

/** Restricted Damerau-Levenshtein: insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  const table = [Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const substituted = table[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1);
      row[j] = Math.min(table[i - 1][j] + 1, row[j - 1] + 1, substituted);
      if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1]) {
        row[j] = Math.min(row[j], table[i - 2][j - 2] + 1);
      }
    }
    table.push(row);
  }
  return table[from.length][to.length];
}

export function capitalize(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}
