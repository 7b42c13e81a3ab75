// A part of a document that a control can read and change.

export interface Binding<T> {
  value: T;
  /** Its path, which is how a notice names it. */
  field: string;
  /** Takes a function, so that a change made after a wait cannot undo one made during it. */
  update(change: (old: T) => T, field: string): void;
}

export function set<T>(binding: Binding<T>, value: T): void {
  binding.update(() => value, binding.field);
}

export function update<T>(binding: Binding<T>, change: (old: T) => T): void {
  binding.update(change, binding.field);
}

function within<T, U>(
  outer: Binding<T>,
  key: PropertyKey,
  get: (whole: T) => U,
  put: (whole: T, part: U) => T,
): Binding<U> {
  return {
    value: get(outer.value),
    field: [outer.field, key].filter((part) => part !== "").join("."),
    update: (change, field) => outer.update((whole) => put(whole, change(get(whole))), field),
  };
}

export function at<T extends object, K extends keyof T>(outer: Binding<T>, key: K): Binding<T[K]> {
  return within(
    outer,
    key,
    (whole) => whole[key],
    (whole, part) => ({ ...whole, [key]: part }),
  );
}

/** A binding for each field of an object. */
export function fields<T extends object>(outer: Binding<T>): { [K in keyof T]-?: Binding<T[K]> } {
  return Object.fromEntries(Object.keys(outer.value).map((key) => [key, at(outer, key as keyof T)])) as {
    [K in keyof T]-?: Binding<T[K]>;
  };
}

export function items<T>(list: Binding<T[]>): Binding<T>[] {
  return list.value.map((item, index) =>
    within(
      list,
      index,
      (all) => all[index] ?? item,
      (all, part) => all.map((other, i) => (i === index ? part : other)),
    ),
  );
}

/** An entry of a map, where null is no entry. */
export function entry<T>(map: Binding<Record<string, T>>, key: string): Binding<T | null> {
  const get = (all: Record<string, T>) => (Object.hasOwn(all, key) ? (all[key] ?? null) : null);
  return within(map, key, get, (all, part) =>
    part === null
      ? Object.fromEntries(Object.entries(all).filter(([other]) => other !== key))
      : { ...all, [key]: part },
  );
}

/** Something that may be absent, seen as `otherwise` until it is first changed. */
export function orElse<T>(outer: Binding<T | null>, otherwise: T): Binding<T> {
  return within(
    outer,
    "",
    (whole) => whole ?? otherwise,
    (_, part) => part,
  );
}

/** A binding to a component's own state. */
export function local<T>([value, setValue]: [T, (change: (old: T) => T) => void], field = ""): Binding<T> {
  return { value, field, update: (change) => setValue(change) };
}

/** A field that a document leaves out while it is unset, seen as `unset` until then. */
export function unsetAs<T extends object, K extends keyof T, U>(
  outer: Binding<T>,
  key: K,
  unset: U,
): Binding<NonNullable<T[K]> | U> {
  return within(
    outer,
    key,
    (whole) => whole[key] ?? unset,
    (whole, part) => ({ ...whole, [key]: part === unset ? undefined : part }),
  );
}
