import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import type { FilterPlan, Plan } from '#engine/plan';
import { addCampaignCommand, type CampaignOptions, readCampaign } from '../common.js';
import { formatCount, formatDuration, formatNumber, formatTable } from '../output/format.js';
import { printResult } from '../output/print.js';

export function register(program: Command): void {
  addCampaignCommand(program, 'plan <file>', 'check a campaign and estimate its cost').action(
    async (file: string, options: CampaignOptions) => {
      const campaign = await readCampaign(file, { set: options.set });
      const { planCampaign } = await import('#engine/plan');
      const plan = await planCampaign(campaign, options.store);
      printResult(options, plan, () => describe(plan));
    },
  );
}

function describe(plan: Plan): string {
  const { samples, maxSamples, seconds } = plan;
  const cores = availableParallelism();
  const onAllCores = `${formatDuration(seconds / cores)} on this machine's ${formatCount(cores, 'core')}`;
  return formatTable([
    ['campaign', plan.name],
    ['points', String(plan.points)],
    ['samples', samples === maxSamples ? String(samples) : `${samples} to ${maxSamples}`],
    ['already stored', String(plan.stored)],
    ['time', `about ${formatDuration(seconds)} on one core, ${onAllCores}`],
    [
      'memory',
      `about ${Math.max(Math.ceil(plan.memoryBytes / 1e6), 1)} MB for each thread's sample`,
    ],
    ...plan.filters.map((filter) => [`filter of point ${filter.point}`, describeFilter(filter)]),
    ...plan.changes.map((change) => ['changed', change]),
  ]);
}

function describeFilter(filter: FilterPlan): string {
  const { hits, tried, acceptanceRate, candidates, budget, seconds } = filter;
  const pilot = `the pilot had ${hits} of ${tried}`;
  if (!filter.hasCells) {
    return `none of the pilot's ${formatCount(tried, 'candidate')} gave a cell; lower particles.volumeFraction`;
  }
  if (filter.givesUpAfter !== null) {
    return `unlikely: the window lies far from every ratio seen (${pilot}); move it, or steer`;
  }
  if (candidates === null || candidates > budget) {
    return `unlikely within the budget of ${budget} candidates (${pilot}); widen the window, raise filter.budget or steer`;
  }
  const rate = formatNumber(acceptanceRate, 2);
  return `accepts about ${rate} (${pilot}): ${formatCount(candidates, 'candidate')}, ${formatDuration(seconds)}`;
}
