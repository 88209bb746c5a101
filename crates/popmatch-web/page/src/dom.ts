// Making elements. A string always becomes a text node, so users' text stays text.

export type Child = Node | string | false | null | undefined | Child[];
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

function append(parent: ParentNode, child: Child): void {
  if (Array.isArray(child)) for (const one of child) append(parent, one);
  else if (child) parent.append(child);
}

/** An attribute such as `click` with a function is a listener. One that is false is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  append(element, children);
  return element;
}

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element ${id}`);
  return element;
}

export function fill(parent: HTMLElement, content: Child): void {
  parent.replaceChildren();
  append(parent, content);
}

/** Redraws an element. Those with an id keep their focus, their scrolling and being open. */
export function redraw(parent: HTMLElement, content: Child): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  const kept = [...parent.querySelectorAll("details[id], .scrolls[id]")].map((old) => ({
    id: old.id,
    isOpen: old.hasAttribute("open"),
    left: old.scrollLeft,
    top: old.scrollTop,
  }));
  fill(parent, content);
  for (const { id, isOpen, left, top } of kept) {
    const element = document.getElementById(id);
    if (element instanceof HTMLDetailsElement) element.open = isOpen;
    element?.scrollTo(left, top);
  }
  if (focused !== undefined) {
    const next =
      document.getElementById(focused) ?? parent.querySelector<HTMLElement>(".problem, h1");
    next?.focus({ preventScroll: true });
  }
}

export function number(value: number): string {
  return value.toLocaleString("en");
}

export function count(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}
