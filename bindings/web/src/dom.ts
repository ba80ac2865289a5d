// Building elements. A string among the children is always text, never markup.

export type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element ${id}`);
  return found;
}

/** One of the symbols that `index.html` draws. */
export function icon(name: string): SVGElement {
  const space = "http://www.w3.org/2000/svg";
  const [picture, use] = [
    document.createElementNS(space, "svg"),
    document.createElementNS(space, "use"),
  ];
  use.setAttribute("href", `#icon-${name}`);
  picture.setAttribute("aria-hidden", "true");
  picture.append(use);
  return picture;
}

export function button(
  attributes: Record<string, string>,
  act: () => unknown,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", () => void act());
  return made;
}

export function iconButton(name: string, label: string, act: () => unknown): HTMLButtonElement {
  return button({ class: `icon ${name}`, "aria-label": label, title: label }, act, icon(name));
}

/** Lets the buttons in an element be pressed while an editor keeps the focus, and its keyboard. */
export function keepingFocus(buttons: HTMLElement): HTMLElement {
  buttons.addEventListener("mousedown", (event) => {
    event.preventDefault();
  });
  return buttons;
}

export function download(name: string, contents: BlobPart): void {
  // With this type no browser opens the file as a page of ours.
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
