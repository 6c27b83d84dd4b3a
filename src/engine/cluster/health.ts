import type { ClusterLink } from './link.js';
import { natsUnreachable } from './nats.js';
import { temporalUnreachable } from './temporal.js';

export const NO_COORDINATOR = 'No coordinator is polling. Start one with "rvesweep coordinator".';

/** What keeps a campaign from going on, each with the command that fixes it. */
export async function findFaults(link: ClusterLink, campaign: string): Promise<string[]> {
  const faults: string[] = [];
  await link.pingTemporal().catch(() => faults.push(temporalUnreachable().message));
  if (!(await link.isNatsUp())) {
    link.rollCall.restart();
    return [...faults, natsUnreachable().message];
  }
  const trouble = await link.progress.latest('trouble', campaign);
  if (trouble?.value) {
    faults.push(`The coordinator keeps trying: ${trouble.value}`);
  }
  if (!link.rollCall.isConclusive) {
    return faults;
  }
  const [coordinator] = link.rollCall.members('coordinator');
  const workers = link.rollCall.members('worker');
  if (coordinator === undefined) {
    faults.push(NO_COORDINATOR);
  }
  if (workers.length === 0) {
    faults.push('No worker is polling. Start one with "rvesweep worker".');
  } else if (coordinator && !workers.some(({ numerics }) => numerics === coordinator.numerics)) {
    faults.push(
      `No worker is polling for this campaign: the workers have version ${workers[0].numerics} of the numerics and the coordinator has version ${coordinator.numerics}. Start "rvesweep worker" from release ${coordinator.version}.`,
    );
  }
  return faults;
}
