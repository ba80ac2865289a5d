// A short message at the foot of the page.

import { button, byId } from "../dom.ts";

let timer: ReturnType<typeof setTimeout> | undefined;

export function dismissNotice(): void {
  clearTimeout(timer);
  byId("notice").replaceChildren();
}

export function notice(text: string, undo?: () => void): void {
  dismissNotice();
  byId("notice").append(text);
  if (undo) {
    const act = () => {
      dismissNotice();
      undo();
    };
    byId("notice").append(button({}, act, "Undo"));
  }
  timer = setTimeout(dismissNotice, undo ? 15_000 : 6000);
}
