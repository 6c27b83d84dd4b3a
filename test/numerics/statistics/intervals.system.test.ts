import { expect, it } from 'vitest';
import { criticalT } from '#numerics/statistics/moments';
import { hasPython, python } from '#test/support/outside';

it.skipIf(!hasPython())("Student's interval has SciPy's factors", () => {
  const cases = [0.5, 0.95, 0.9999].flatMap((level) =>
    [1, 2, 3, 4, 29, 1000, 99_999].map((degrees) => [level, degrees]),
  );
  const script = `import json, sys, scipy.stats as s
print(json.dumps([s.t.ppf((1 + c) / 2, d) for c, d in json.loads(sys.argv[1])]))`;
  const expected = JSON.parse(python(script, JSON.stringify(cases)));
  cases.forEach(([level, degrees], index) => {
    expect(criticalT(level, degrees) / expected[index]).toBeCloseTo(1, 7);
  });
});
