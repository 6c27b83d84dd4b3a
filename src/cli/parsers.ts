// Parsers of the options' values.

import { InvalidArgumentError } from 'commander';

/** Parses an amount of memory such as `8GB` or `512M`, to bytes. */
export function memorySize(text: string): number {
  const [, amount, prefix] = /^(\d+(?:\.\d+)?) ?([MGT])i?B?$/i.exec(text.trim()) ?? [];
  if (!(Number(amount) > 0)) {
    throw new InvalidArgumentError('Give an amount with its unit, such as 8GB or 512MB.');
  }
  return Number(amount) * 1024 ** (2 + 'MGT'.indexOf(prefix.toUpperCase()));
}

export function positiveNumber(text: string): number {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) {
    throw new InvalidArgumentError('Give a number above 0.');
  }
  return Number(text);
}

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!Number.isInteger(value) || value < least || value > most) {
      const range =
        most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `from ${least} up`;
      throw new InvalidArgumentError(`Give a whole number ${range}.`);
    }
    return value;
  };
}
