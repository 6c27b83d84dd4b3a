/** How many kinds of message a summary row quotes. */
const QUOTED_KINDS = 3;

/** Counts messages by kind. Messages that differ only in their numbers are of one kind. */
export class Notes {
  private readonly kinds = new Map<string, { example: string; count: number }>();

  add(message: string): void {
    const key = message.replace(/-?\d[\d.]*(e[+-]?\d+)?/g, '#');
    const kind = this.kinds.get(key) ?? { example: message, count: 0 };
    kind.count += 1;
    this.kinds.set(key, kind);
  }

  /** The first message of each of the commonest kinds, with how many samples gave one like it. */
  lines(): string[] {
    const ranked = [...this.kinds.values()].sort((a, b) => b.count - a.count);
    const lines = ranked
      .slice(0, QUOTED_KINDS)
      .map(({ example, count }) => (count === 1 ? example : `${example} (${count} samples)`));
    if (ranked.length > QUOTED_KINDS) {
      lines.push(`and ${ranked.length - QUOTED_KINDS} more in the samples table`);
    }
    return lines;
  }
}
