// A `map` that keeps V8's optimised code valid.

/**
 * `list.map(each)` for arrays that inference reads. V8's own `map` gives a packed array before its
 * caller is optimised and a holey one after, and each loop that meets both is compiled again.
 */
export function packed<T, U>(list: readonly T[], each: (item: T) => U): U[] {
  const result: U[] = [];
  for (let at = 0; at < list.length; at++) result.push(each(list[at]));
  return result;
}
