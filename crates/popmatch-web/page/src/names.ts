// Finding a name as people type it.

/** Text without its capitals and accents, so that "chloe" finds "Chloé". */
export function plain(text: string): string {
  const letters: Record<string, string> = {
    ß: "ss",
    æ: "ae",
    œ: "oe",
    ø: "o",
    ł: "l",
    đ: "d",
    ı: "i",
  };
  const bare = text
    .trim()
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "")
    .toLowerCase();
  return bare.replace(/[ßæœøłđı]/g, (letter) => letters[letter] ?? letter);
}

/** The name that was meant: the one that was typed, or else the only one that reads the same. */
export function meant(typed: string, all: readonly { name: string }[]): string | undefined {
  if (all.some(({ name }) => name === typed)) return typed;
  const alike = all.filter(({ name }) => plain(name) === plain(typed));
  return alike.length === 1 ? alike[0]?.name : undefined;
}
