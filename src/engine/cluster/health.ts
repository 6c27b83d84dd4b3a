import type { ClusterLink } from './link.js';
import { natsUnreachable } from './nats.js';
import type { Member } from './roll-call.js';
import { temporalUnreachable } from './temporal.js';

export const NO_COORDINATOR = 'No coordinator is polling. Start one with "rvesweep coordinator".';
const NO_WORKER = 'No worker is polling. Start one with "rvesweep worker".';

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
  const coordinator = await link.rollCall.find('coordinator');
  if (coordinator === undefined) {
    faults.push(NO_COORDINATOR);
  }
  if ((await link.rollCall.find('worker', coordinator?.numerics)) === undefined) {
    const [stranger] = link.rollCall.members('worker');
    faults.push(coordinator && stranger ? otherNumerics(stranger, coordinator) : NO_WORKER);
  }
  return faults;
}

function otherNumerics(worker: Member, coordinator: Member): string {
  return `No worker is polling for this campaign: the workers have version ${worker.numerics} of the numerics and the coordinator has version ${coordinator.numerics}. Start "rvesweep worker" from release ${coordinator.version}.`;
}
