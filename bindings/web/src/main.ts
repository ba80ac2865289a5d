// The site: opens the page that the address names, and ties the buttons to it.

import { byId, download, element } from "./dom.ts";
import { loadLanguage } from "./editor/language.ts";
import { acceptFiles, addFiles, listFiles } from "./page/files.ts";
import { LESSON_PREFIX, LessonPage } from "./page/lesson-page.ts";
import { CODE_PREFIX, codeOf } from "./page/link.ts";
import { type Notebook, share } from "./page/notebook.ts";
import { dismissNotice, notice } from "./page/notice.ts";
import { Pad } from "./page/pad.ts";
import { otherTabs, Store } from "./page/store.ts";
import { restoreTheme, switchTheme } from "./page/theme.ts";

const WELCOME = [
  "mean=: +/ % #\n)explain mean 3 1 4 1 5",
  "! 30x     NB. an x makes a number exact, at any size",
  "'title A rose' plot (2 o. 5r3 * t) r. t=: 3p1 * (i. 601) % 600",
];

async function compile(): Promise<WebAssembly.Module> {
  try {
    const response = await fetch(MODULE_ADDRESS);
    if (!response.ok) throw new Error(`the server answered ${String(response.status)}`);
    // Not every host knows the type that compiling a stream needs.
    const headers = { "Content-Type": "application/wasm" };
    return await WebAssembly.compileStreaming(new Response(response.body, { headers }));
  } catch (cause) {
    throw new Error(
      `system error: the interpreter could not be loaded: ${cause instanceof Error ? cause.message : ""}`,
      { cause },
    );
  }
}

const module = compile();
const language = loadLanguage(module).catch((error: unknown) => {
  notice(error instanceof Error ? error.message : String(error));
});
let notebook: Notebook | undefined;
let opening: Store | undefined;
let isSavedElsewhere = false;

function introduction(template: string): Node[] {
  return [(byId(template) as HTMLTemplateElement).content.cloneNode(true)];
}

async function open(): Promise<void> {
  const lesson = LESSONS.find(({ name }) => location.hash === LESSON_PREFIX + name);
  const isLink = location.hash.startsWith(CODE_PREFIX);
  const page = lesson || isLink ? location.hash : "#";
  notebook?.close();
  const store = (opening = new Store(page));
  const saved = await store.load();
  if (store !== opening) return;
  if (lesson) notebook = new LessonPage(store, saved, module, lesson);
  else if (isLink)
    notebook = new Pad(store, saved, module, introduction("about-link"), [codeOf(page)]);
  else notebook = new Pad(store, saved, module, introduction("about-pad"), WELCOME);
  isSavedElsewhere = false;
  byId("page").replaceChildren(notebook.element);
  document.title = `${lesson?.title ?? "Playground"} · minij`;
  for (const link of byId("menu").querySelectorAll("a"))
    link.ariaCurrent = link.getAttribute("href") === page ? "page" : null;
  listFiles(notebook);
  await language;
  if (store === opening) notebook.resume();
}

function showMenu(isOpen: boolean): void {
  document.body.classList.toggle("menu-open", isOpen);
  byId("show-menu").ariaExpanded = String(isOpen);
}

function startOver(): void {
  if (
    !confirm("Put this page back as it first was? Your cells, answers and files on it are erased.")
  )
    return;
  notebook?.store.erase();
  showMenu(false);
  void open();
}

const BUTTONS: Record<string, () => unknown> = {
  "run-all": () => {
    notebook?.runAll();
  },
  stop: () => {
    notebook?.engine.stop();
  },
  restart: () => {
    notebook?.store.begin();
    notebook?.engine.restart();
    notice("The names are cleared. The cells and files stay.");
  },
  share: () => share(notebook?.script ?? ""),
  "save-script": () => {
    download("playground.ijs", `${notebook?.script ?? ""}\n`);
  },
  "start-over": startOver,
  theme: switchTheme,
  "show-keys": () => {
    (byId("keys") as HTMLDialogElement).showModal();
  },
  "show-menu": () => {
    showMenu(!document.body.classList.contains("menu-open"));
  },
  skip: () => {
    byId("page").focus();
  },
};

restoreTheme();
for (const [id, act] of Object.entries(BUTTONS))
  byId(id).addEventListener("click", () => void act());
byId("lessons").append(
  ...LESSONS.map(({ name, title }) =>
    element("li", {}, element("a", { href: LESSON_PREFIX + name }, title)),
  ),
);
byId("menu").addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement) showMenu(false);
});
byId("page").addEventListener("click", () => {
  showMenu(false);
});
acceptFiles((files) => void (notebook && addFiles(notebook, files)));

addEventListener("keydown", (event) => {
  if (event.key !== "Escape" || event.defaultPrevented || byId("keys").hasAttribute("open")) return;
  if (document.body.classList.contains("menu-open")) showMenu(false);
  else notebook?.engine.stop();
});
addEventListener("hashchange", () => {
  dismissNotice();
  scrollTo(0, 0);
  byId("page").focus({ preventScroll: true });
  void open();
});
// Otherwise this tab would save its older cells over those of the other.
otherTabs.onmessage = ({ data }: MessageEvent<string>) =>
  (isSavedElsewhere ||= data === opening?.page);
addEventListener("focus", () => {
  if (isSavedElsewhere) void open();
});
void open();
