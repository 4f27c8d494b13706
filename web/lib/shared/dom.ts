// Elements are built from nodes and strings, never from markup, so that a symbol such as `<b>` stays text.

export type Content = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...content: Content[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...content);
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Text of the language, which may run in either direction. */
export function word(text: string): HTMLElement {
  return element("bdi", { className: "word" }, text);
}

export function hint(text: string): HTMLElement {
  return element("p", { className: "hint" }, text);
}

export function table(headings: string[], rows: Content[][]): HTMLElement {
  const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  return element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Gives a function that fills `place`, unless it has been called again by the time that the content is ready. */
export function filler(place: HTMLElement): (make: () => Promise<Content[]>) => Promise<void> {
  let latest = 0;
  return async (make) => {
    const own = ++latest;
    place.ariaBusy = "true";
    const content = await make().catch((error) => [element("p", { className: "error" }, messageOf(error))]);
    if (own === latest) {
      place.replaceChildren(...content);
      place.ariaBusy = "false";
    }
  };
}

export function afterPause(milliseconds: number, work: () => unknown): () => void {
  let timer: number;
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(work, milliseconds);
  };
}
