import type { Run, RunResult, Submission } from './activities.js';
import { forEachLimited } from './concurrency.js';
import type { Host } from './host.js';

/** What the campaign workflow passes on when it continues as new. */
export type CampaignState = { submission: Submission } | { run: Run; nextGroup: number };

export type CampaignStep = { continueWith: CampaignState } | { result: RunResult };

/**
 * Runs a campaign's groups of points, as many as one workflow history may hold. The engine calls it
 * again with `continueWith`, which on Temporal is continue-as-new.
 */
export async function campaignWorkflow(host: Host, state: CampaignState): Promise<CampaignStep> {
  const { catalogue } = host;
  const { run, nextGroup } =
    'run' in state ? state : { run: await catalogue.begin(state.submission), nextGroup: 0 };
  const { window, groupsPerHistory } = run.pace;
  const end = Math.min(nextGroup + groupsPerHistory, run.groups);

  const isComplete = await host.unlessPaused((scope) =>
    forEachLimited([nextGroup, end], window, (group) => scope.runGroup(run, group)),
  );
  if (!isComplete) {
    await catalogue.setState(run, 'paused');
    await host.untilResumed();
    await catalogue.setState(run, 'running');
    // Groups that were complete before the pause find nothing to do.
    return { continueWith: { run, nextGroup } };
  }
  if (end < run.groups) {
    return { continueWith: { run, nextGroup: end } };
  }
  return { result: await catalogue.finish(run) };
}
