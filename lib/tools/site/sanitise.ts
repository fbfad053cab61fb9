import sanitizeHtml, { type Attributes, type Tag } from "sanitize-html";
import { Html } from "./html";
import type { PageContext } from "./page-context";

/** The anchor that GitHub gives a heading. */
export function slug(text: string): string {
  return text
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");
}

const LANDMARKS = ["main", "nav", "header", "footer", "aside"];
const TAGS = [
  ...sanitizeHtml.defaults.allowedTags.filter((tag) => !LANDMARKS.includes(tag)),
  "img",
  "details",
  "summary",
  "del",
  "ins",
  "center",
];
const COLOUR = [/^(#?\w+|rgba?\([\d\s.,%]+\))$/];
const KEYWORD = [/^[\w.%-]+$/];

function transform(tagName: string, { name, ...attribs }: Attributes, page: PageContext): Tag {
  const id = attribs.id ?? (tagName === "a" ? name : undefined);
  if (id !== undefined) page.ids.add((attribs.id = slug(id)));
  if (tagName === "img") {
    const { src = "", alt = "" } = attribs;
    const data = page.image(src);
    if (data) return { tagName, attribs: { ...attribs, src: data, alt } };
    const text = `[image: ${alt || src}]`;
    return /^https?:/i.test(src)
      ? { tagName: "a", attribs: { href: src }, text }
      : { tagName: "span", attribs: {}, text };
  }
  if (tagName !== "a" || attribs.href === undefined) return { tagName, attribs };
  const href = page.link(attribs.href);
  return href
    ? { tagName, attribs: { ...attribs, href } }
    : { tagName: "span", attribs: { ...attribs, title: attribs.href } };
}

/**
 * Keeps the HTML that formats text, and nothing that runs or fetches. `literal` is given for Markdown, and rewrites each
 * attribute. There any other tag is shown as text, since `Array<number>` is more likely meant so; elsewhere it is dropped.
 */
export function sanitise(html: string, page: PageContext, literal?: (text: string) => string): Html {
  const transformer = (tagName: string, attributes: Attributes): Tag => {
    const entries = Object.entries(attributes).map(([key, value]) => [key, literal?.(value) ?? value]);
    return transform(tagName, Object.fromEntries(entries), page);
  };
  const known = new RegExp(`<(?!/?(${TAGS.join("|")})[\\s/>]|!--)`, "gi");
  const safe = sanitizeHtml(literal ? html.replace(known, "&lt;") : html, {
    allowedTags: TAGS,
    allowedAttributes: {
      "*": ["id", "title", "style", "align"],
      a: ["href"],
      img: ["src", "alt", "width", "height"],
      ol: ["start"],
      details: ["open"],
      td: ["colspan", "rowspan"],
      th: ["colspan", "rowspan", "scope"],
    },
    allowedStyles: {
      "*": {
        color: COLOUR,
        "background-color": COLOUR,
        "text-align": KEYWORD,
        "font-weight": KEYWORD,
        "font-style": KEYWORD,
      },
    },
    allowedSchemesByTag: { img: ["data"] },
    // Only a transformer that is given by the tag's name may set its text.
    transformTags: Object.fromEntries(TAGS.map((tag) => [tag, transformer])),
  });
  // Sanitised text has no `<` but in its tags.
  return new Html(
    safe
      .replaceAll("<table", '<div class="scroll table"><table')
      .replaceAll("</table>", "</table></div>")
      .replaceAll("<pre", '<pre class="scroll"'),
  );
}
