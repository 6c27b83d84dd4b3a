// Numbers as people type them and as spreadsheets save them.

import { roundTo } from '#numerics/math/scalars';

export type DecimalMark = '.' | ',';

/** A number in decimal form, so that a unit's power of ten can be applied without rounding. */
export interface DecimalNumber {
  digits: string;
  exponent: number;
  /** What follows the number, such as a unit. */
  rest: string;
}

const SUPERSCRIPTS = /[⁺⁻⁰¹²³⁴-⁹]+/g;
const DASHES = /[\u2010-\u2015\u2212]/g;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
const POWER_OF_TEN = String.raw`10\s*(?:\^|\*\*)\s*[({]?([+-]?\d+)[)}]?`;
const BARE_POWER = new RegExp(`^([+-]?)\\s*${POWER_OF_TEN}`);
const EXPONENT = new RegExp(`^\\s*(?:[ed]\\s*([+-]?\\s*\\d+)|[x×*·⋅]\\s*${POWER_OF_TEN})`, 'i');
const MANTISSA = /^([+-]?)\s*([.,]?\d(?:[\d.,]|[ _'’](?=\d{3}(?!\d)))*)/;
const FRACTION = /^([+-]?\d+)\s*\/\s*([1-9]\d*)(?![\d.,])/;
const THOUSAND_OR_DECIMAL = /^[1-9]\d{0,2},\d{3}$/;
const MAX_NUMBER_LENGTH = 200;

/** The text in plain characters: ASCII signs, digits and spaces, and `^` before superscripts. */
export function plainText(text: string): string {
  if (/^[ -~]*$/.test(text)) {
    return text.trim();
  }
  const raised = text.replace(SUPERSCRIPTS, '^$&').normalize('NFKC');
  return raised.replace(DASHES, '-').replace(INVISIBLE, '').trim();
}

/** The number that the text starts with. `mark` settles whether `1,000` is one or a thousand. */
export function splitNumber(spelling: string, mark?: DecimalMark): DecimalNumber | undefined {
  if (spelling.length > MAX_NUMBER_LENGTH) {
    return undefined;
  }
  const text = plainText(spelling).replace(BARE_POWER, '$1 1e$2');
  const fraction = FRACTION.exec(text);
  if (fraction) {
    const [digits, exponent] = (+fraction[1] / +fraction[2]).toExponential().split('e');
    return { digits, exponent: Number(exponent), rest: text.slice(fraction[0].length).trim() };
  }
  const mantissa = MANTISSA.exec(text.trimStart());
  const digits = mantissa && plainDigits(mantissa[2], mark);
  if (!mantissa || !digits) {
    return undefined;
  }
  const tail = text.trimStart().slice(mantissa[0].length);
  const power = EXPONENT.exec(tail);
  return {
    digits: mantissa[1] + digits,
    exponent: power ? Number((power[1] ?? power[2]).replace(/\s/g, '')) : 0,
    rest: tail.slice(power?.[0].length).trim(),
  };
}

/** The double nearest to the number times 10^`power`. */
export function scaledValue({ digits, exponent }: DecimalNumber, power = 0): number {
  // Adding zero turns −0 into 0, which would otherwise be a second spelling of one value.
  return Number(`${digits}e${exponent + power}`) + 0;
}

/** A finite number without a unit, or a percentage. Undefined for anything else. */
export function parseNumber(text: string, mark?: DecimalMark): number | undefined {
  const number = splitNumber(text, mark);
  if (number === undefined || (number.rest !== '' && number.rest !== '%')) {
    return undefined;
  }
  const value = scaledValue(number, number.rest === '%' ? -2 : 0);
  return Number.isFinite(value) ? value : undefined;
}

/** Says why a text such as `1,000` is not read, if its comma is the reason. */
export function commaAmbiguity(text: string): string | undefined {
  const digits = MANTISSA.exec(plainText(text.slice(0, MAX_NUMBER_LENGTH)))?.[2];
  if (digits === undefined || !THOUSAND_OR_DECIMAL.test(digits)) {
    return undefined;
  }
  const readings = `${digits.replace(',', '')} or ${digits.replace(',', '.')}`;
  return `the comma in ${digits} may mark thousands or decimals: write ${readings}`;
}

/** Drops the rounding error that arithmetic leaves on a decimal value, as in 0.1 + 0.05. */
export function dropRoundoff(value: number): number {
  return roundTo(value, 15) + 0;
}

/** The digits without group separators and with a decimal point. */
function plainDigits(digits: string, mark?: DecimalMark): string | undefined {
  if (THOUSAND_OR_DECIMAL.test(digits)) {
    return mark && digits.replace(',', mark === ',' ? '.' : '');
  }
  if (mark === ',' && THOUSAND_OR_DECIMAL.test(digits.replace('.', ','))) {
    return digits.replace('.', '');
  }
  if (/^\d*[.,]?\d*$/.test(digits)) {
    return digits.replace(',', '.');
  }
  const grouped = /^([1-9]\d{0,2}([.,_'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/.exec(digits);
  return grouped ? `${grouped[1].replace(/\D/g, '')}.${grouped[3] ?? ''}` : undefined;
}
