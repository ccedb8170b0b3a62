import type { Choice } from '../../protocol/inputs.ts';

const fold = (text: string) =>
  text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();

/** Finds the labels that hold every word, whatever the case and accents: the exact one, then those that begin so. */
export function choiceSearch(choices: readonly Choice[]): (query: string) => readonly Choice[] {
  let labels: string[] | undefined;
  return (query) => {
    const wanted = fold(query).trim();
    if (!wanted) return choices;
    labels ??= choices.map(({ label }) => fold(label));
    const words = wanted.split(/\s+/);
    const ranks: [Choice[], Choice[], Choice[]] = [[], [], []];
    for (const [index, label] of labels.entries()) {
      if (!words.every((word) => label.includes(word))) continue;
      ranks[label === wanted ? 0 : label.startsWith(wanted) ? 1 : 2].push(choices[index]!);
    }
    return ranks.flat();
  };
}
