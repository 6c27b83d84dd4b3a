import type { z } from 'zod';
import { analysisOf } from '#analyses/registry';
import type { Problem } from '#errors';
import type { Phases } from '#numerics/materials/material';
import { imageSection } from '#sample/sources/image';
import { previewOf, sourceOf } from '#sample/sources/registry';
import type { Point } from '#spec/point';
import { describeProblem, refuse } from '../document/messages.js';
import { childOf, formatPath, type Node } from '../document/tree.js';
import { familiesOf, SECTIONS, type Sections } from '../schema/campaign-schema.js';
import { parseNode } from '../schema/issues.js';
import { readAnalysis } from './analysis-section.js';
import { checkBoxUnits, readGeometry } from './geometry-section.js';
import { implausibleMaterials, implausibleTolerances } from './plausibility.js';
import type { Purpose } from './purpose.js';
import { precisionResult, readSampleRule } from './sample-rule.js';
import { SourceResolver, substituteIn } from './source-section.js';

export interface ReaderOptions {
  needs: Purpose;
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
  private readonly sources: SourceResolver;
  private readonly warningsByField = new Map<string, string>();

  constructor(private readonly options: ReaderOptions) {
    this.sources = new SourceResolver(options.folder, options.image);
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
      analysis: this.cached(tree, 'analysis', () => readAnalysis(tree, written)),
      models: [...new Set(sections.models)],
      samples: readSampleRule(sections.samples, tree),
      confidence: sections.confidence,
    };
    const isReplaced = this.options.image !== undefined;
    const substitute = isReplaced ? imageSection : substituteIn(sections, tree);
    if (substitute && (isReplaced || needs === 'all')) {
      Object.assign(point, await this.sources.resolve(substitute, sections, tree));
      if (sections[substitute.field] && sections.filter) {
        const message = `this has no effect on ${substitute.noun}`;
        this.warn(tree, [{ path: ['filter'], message }]);
      }
    } else if (needs !== 'materials') {
      Object.assign(point, readGeometry(point, sections, tree, needs));
    }
    if (needs === 'all' || needs === 'materials') {
      refuse(tree, analysisOf(point).check(point, previewOf(point)));
      this.resolveSampleRule(point, tree);
    }
    this.warn(tree, [...implausibleMaterials(point.phases), ...implausibleTolerances(tree)]);
    return point;
  }

  private readSections(tree: Node): Sections {
    const sections: Record<string, unknown> = {};
    for (const [key, schema] of Object.entries<z.ZodType>(SECTIONS)) {
      sections[key] = this.cached(tree, key, () => parseNode(schema, tree, [key]));
    }
    return sections as Sections;
  }

  private cached<Value>(tree: Node, key: string, read: () => Value): Value {
    const node = childOf(tree, key);
    const last = this.lastRead.get(key);
    if (last !== undefined && last.node === node) {
      return last.value as Value;
    }
    const value = read();
    this.lastRead.set(key, { node, value });
    return value;
  }

  private resolveSampleRule(point: Point, tree: Node): void {
    const { isSampled, section } = sourceOf(point);
    if (point.samples.max > 1 && !isSampled) {
      const cause = section?.noun ?? `the ${point.analysis.type} analysis`;
      this.warn(tree, [{ path: ['samples'], message: `${cause} gives one sample for each point` }]);
      point.samples = { min: 1, max: 1 };
    } else if (point.samples.precision !== undefined) {
      point.samples.of = precisionResult(point, tree);
    }
  }

  /** Warns of each field once, at the first point. */
  private warn(tree: Node, problems: Problem[]): void {
    for (const problem of problems) {
      const field = formatPath(problem.path);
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
