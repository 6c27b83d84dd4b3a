import { imageKey } from '../src/campaign/keys.js';
import type { FilteredPoint } from '../src/screening/blocks.js';
import { artefactName } from '../src/store/artefacts/artefacts.js';
import { groupPoints } from '../src/store/catalogue/points.js';
import { countResults } from '../src/store/catalogue/results.js';
import { readScreening, type Screening } from '../src/store/catalogue/screenings.js';
import type { Services } from './catalogue.js';
import type { Run, Task } from './contract.js';
import { findNeeds, type Needs } from './planning/needs.js';
import { planRound } from './planning/tasks.js';

export async function findWork(services: Services, run: Run, group: number): Promise<Task[]> {
  const { db } = services;
  const storedCounts = await countResults(db, run.id, group);
  const screenings = new Map<string, Screening>();
  const needs: Needs[] = [];
  for (const point of await groupPoints(db, run.id, group)) {
    let screening: Screening | undefined;
    if (point.screening !== null) {
      const spec = point.spec as FilteredPoint;
      const key = `${point.screening}-${spec.filter.budget}`;
      screening = screenings.get(key) ?? (await readScreening(db, point.screening, spec));
      screenings.set(key, screening);
    }
    needs.push(await findNeeds(db, point, storedCounts.get(point.index) ?? 0, screening));
  }
  await supplyImages(services, run, needs);
  return planRound(run, needs);
}

/** Workers see no catalogue, so they get a scan as an artefact, put there again if it was lost. */
async function supplyImages({ db, artefacts }: Services, run: Run, needs: Needs[]): Promise<void> {
  for (const { point, samples } of needs) {
    if (point.spec.image !== undefined && samples.length > 0) {
      const key = imageKey(point.spec.image);
      const name = artefactName(run.name, 'image', key);
      if (!(await artefacts.has(name))) {
        const { content } = await db.image.findUniqueOrThrow({ where: { key } });
        await artefacts.put(name, content);
      }
    }
  }
}
