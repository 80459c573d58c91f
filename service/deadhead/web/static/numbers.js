// Numbers as people type them, in the browser's locale. A number that could be read two ways is never guessed.
//
// "1,200" and "1.200" are 1200 to some engineers and 1.2 to others, whatever their browser is set to. Where a field is
// `small`, as a specific gravity is, it cannot hold thousands, and so there is only one reading.

const MARK = new Intl.NumberFormat(navigator.language).format(1.5).includes(",") ? "," : ".";
const PLAIN = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
// Groups of three digits, and then perhaps decimals after a different mark: 1,200.5 or 1.200,5 or 1 200.
const GROUPED = /^([-+]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d*)?$/;

const tidy = (typed) => typed.trim().replace("−", "-");
const withPoint = (text) => Number(text.replace(",", "."));

/** Return the numbers that the text could mean, and whether a person must confirm one of them. */
function readingsOf(typed, small) {
  const text = tidy(typed);
  if (TWO_WAYS.test(text) && !small) return { numbers: [Number(text.replace(/[.,]/, "")), withPoint(text)], ask: true };
  if (PLAIN.test(text)) return { numbers: [withPoint(text)].filter(Number.isFinite), ask: MARK === "." && text.includes(",") };
  const [, whole, separator, decimals = ""] = text.match(GROUPED) ?? [];
  return { numbers: whole ? [withPoint(whole.replaceAll(separator, "") + decimals)] : [], ask: false };
}

/** Return the number; or else the text as it was typed, which the service would refuse. */
export function readNumber(typed, small = false) {
  const { numbers, ask } = readingsOf(typed, small);
  return numbers.length && !ask ? numbers[0] : typed;
}

/** Write a number so that it reads back as itself: 1.234 becomes "1.2340", which cannot be taken for 1234. */
export function showNumber(number, small = false) {
  const text = String(number).replace(".", MARK);
  return TWO_WAYS.test(text) && !small ? `${text}0` : text;
}

/** Return what to ask about the text, with the texts that would settle it; or null if there is nothing to ask. */
export function numberQuestion(typed, small = false) {
  const { numbers, ask } = readingsOf(typed, small);
  if (!ask || !numbers.length) return null;
  return { question: `What does “${tidy(typed)}” mean here?`, answers: numbers.map((number) => showNumber(number, small)) };
}
