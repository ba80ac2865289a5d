// Light or dark: as the system has it, until the user says otherwise.

const KEY = "minij theme";
const { style } = document.documentElement;

export function restoreTheme(): void {
  try {
    style.colorScheme = localStorage.getItem(KEY) ?? "";
  } catch {
    // Without storage, the system's choice holds.
  }
}

export function switchTheme(): void {
  const other = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
  style.colorScheme = style.colorScheme === other ? "" : other;
  try {
    localStorage.setItem(KEY, style.colorScheme);
  } catch {
    // The choice then lasts for this visit.
  }
}
