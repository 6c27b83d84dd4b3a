import type { z } from 'zod';
import { analysisOf } from '../../analyses/index.js';
import type { Problem } from '../../errors.js';
import type { Phases } from '../../materials/material.js';
import type { Point } from '../campaign.js';
import { familiesOf, SECTIONS, type Sections } from '../schema/campaign-schema.js';
import { parseNode } from '../schema/issues.js';
import { describeProblem, refuse } from '../source/faults.js';
import { childOf, type Node, spellPath } from '../source/tree.js';
import { readAnalysis } from './analysis-section.js';
import { checkBoxUnits, readGeometry } from './geometry-section.js';
import { ImageFinder } from './image-section.js';
import { implausibleMaterials, implausibleTolerances } from './plausibility.js';
import { sampleRuleOf, watchedResult } from './sample-rule.js';

/**
 * What a command needs of a campaign: `geometry` does without materials, `materials` without
 * geometry, and `estimate` without a count of particles.
 */
export type Needs = 'all' | 'geometry' | 'materials' | 'estimate';

export interface ReaderOptions {
  needs: Needs;
  /** The folder that the campaign's file names are relative to. */
  folder: string;
  /** An image in place of `image.file`, relative to the working folder. */
  image?: string;
  /** The campaign before `--set` and the sweep. */
  written: Node;
}

/** Resolves and checks one point after another. A section that points share is read once. */
export class PointReader {
  private readonly lastRead = new Map<string, { node?: Node; value: unknown }>();
  private readonly images: ImageFinder;
  private readonly warningsByField = new Map<string, string>();

  constructor(private readonly options: ReaderOptions) {
    this.images = new ImageFinder(options.folder, options.image);
  }

  get warnings(): string[] {
    return [...this.warningsByField.values()];
  }

  async read(tree: Node, index: number): Promise<Point> {
    const { needs, written } = this.options;
    const sections = this.readSections(tree);
    checkBoxUnits(tree);
    const point: Point = {
      index,
      swept: {},
      seed: sections.seed,
      phases: phasesOf(sections),
      analysis: this.remember(tree, 'analysis', () => readAnalysis(tree, written)),
      models: [...new Set(sections.models)],
      samples: sampleRuleOf(sections.samples, tree),
      confidence: sections.confidence,
    };
    if (this.options.image !== undefined || (sections.image && needs === 'all')) {
      point.image = await this.images.find(sections, tree);
      if (sections.image && sections.filter) {
        this.warn(tree, [{ path: ['filter'], message: 'this has no effect on an image' }]);
      }
    } else if (needs !== 'materials') {
      Object.assign(point, readGeometry(point, sections, tree, needs));
    }
    if (needs === 'all' || needs === 'materials') {
      refuse(tree, analysisOf(point).check(point));
      this.settleSamples(point, tree);
    }
    this.warn(tree, [...implausibleMaterials(point.phases), ...implausibleTolerances(tree)]);
    return point;
  }

  private readSections(tree: Node): Sections {
    const sections: Record<string, unknown> = {};
    for (const [key, schema] of Object.entries<z.ZodType>(SECTIONS)) {
      sections[key] = this.remember(tree, key, () => parseNode(schema, tree, [key]));
    }
    return sections as Sections;
  }

  private remember<Value>(tree: Node, key: string, read: () => Value): Value {
    const node = childOf(tree, key);
    const last = this.lastRead.get(key);
    if (last !== undefined && last.node === node) {
      return last.value as Value;
    }
    const value = read();
    this.lastRead.set(key, { node, value });
    return value;
  }

  private settleSamples(point: Point, tree: Node): void {
    if (point.samples.max > 1 && (point.image || !analysisOf(point).takesCell)) {
      const cause = point.image ? 'an image' : `the ${point.analysis.type} analysis`;
      this.warn(tree, [{ path: ['samples'], message: `${cause} gives one sample for each point` }]);
      point.samples = { min: 1, max: 1 };
    } else if (point.samples.precision !== undefined) {
      point.samples.of = watchedResult(point, tree);
    }
  }

  /** Warns of each field once, at the first point. */
  private warn(tree: Node, problems: Problem[]): void {
    for (const problem of problems) {
      const field = spellPath(problem.path);
      if (!this.warningsByField.has(field)) {
        this.warningsByField.set(field, describeProblem(tree, problem));
      }
    }
  }
}

function phasesOf(sections: Sections): Phases {
  const families = familiesOf(sections).map(({ material = {}, coating }) =>
    coating ? { material, coating: coating.material ?? {} } : { material },
  );
  return { matrix: sections.matrix ?? {}, families };
}
