/** Does the work once for each key. */
export function memoized<Key, Result>(work: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, { result: Result }>();
  return (key) => {
    let known = results.get(key);
    if (known === undefined) {
      known = { result: work(key) };
      results.set(key, known);
    }
    return known.result;
  };
}
