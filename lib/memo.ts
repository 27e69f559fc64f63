/** Works something out once for each object, which is meant for the parts of the configuration: they never change. */
export function memo<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** The same for texts, such as words and headings, of which a few come often. It starts afresh when it is full. */
export function memoOfText<Value>(size: number, compute: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value !== undefined) return value;
    // A copy, since a slice would keep the whole text that it came from.
    const own = text.length < 13 ? text : ` ${text}`.slice(1);
    value = compute(own);
    if (known.size >= size) known.clear();
    known.set(own, value);
    return value;
  };
}
