const REST_MS = 1_000;

/** Calls `step` again and again while the page is in sight. `notice` shows why it fails. */
export async function poll(notice: HTMLElement, step: () => Promise<void>): Promise<never> {
  for (;;) {
    try {
      if (!document.hidden) {
        await step();
        notice.textContent = '';
      }
    } catch (error) {
      notice.textContent = `${(error as Error).message} Trying again…`;
    }
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
  }
}

/** Undefined where the server has no news. */
export async function ask<Value>(address: string): Promise<Value | undefined> {
  const response = await fetch(address).catch(() => {
    throw new Error('The server does not answer.');
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.status === 204 ? undefined : response.json();
}
