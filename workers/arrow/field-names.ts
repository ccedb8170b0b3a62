/** The field metadata that keeps a column's own name when the field had to take another. */
export const ORIGINAL_NAME_KEY = 'kirari:name';

/** Renames repeats (`id`, `id_2`): objects cannot hold them, and apache-arrow's reader mixes up their types. */
export function uniqueNames(names: readonly string[]): string[] {
  const reserved = new Set(names);
  const used = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let n = 2; used.has(unique) || (unique !== name && reserved.has(unique)); n++)
      unique = `${name}_${n}`;
    used.add(unique);
    return unique;
  });
}
