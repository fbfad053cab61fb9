// The search dialog. Its index is built when it first opens.
{
  const dialog = document.querySelector(".search");
  const [input, status, list] = ["input", "[role=status]", "ol"].map((selector) => dialog.querySelector(selector));
  const MOST_RESULTS = 20;
  let index;

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  async function buildIndex() {
    await Promise.all(["assets/minisearch.js", "assets/search-entries.js"].map(window.loadScript));
    const search = new window.MiniSearch({
      fields: ["name", "text"],
      tokenize: (text) => text.match(/\d+\.\d+|[\p{L}\p{M}\p{N}]+/gu) ?? [],
      processTerm: (term) => term.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase(),
      searchOptions: {
        boost: { name: 4 },
        prefix: true,
        fuzzy: (term) => /^\p{L}{5,}$/u.test(term) && 0.2,
        combineWith: "AND",
      },
    });
    search.addAll(window.searchEntries.map((entry, id) => ({ ...entry, id })));
    return search;
  }

  /** The words around the first match, with each match marked. Terms hold only letters, digits and points. */
  function excerpt(text, terms) {
    const pattern = new RegExp(`(${terms.toSorted((a, b) => b.length - a.length).join("|")})`, "iu");
    const start = text.lastIndexOf(" ", text.search(pattern) - 50) + 1;
    const pieces = text.slice(start, start + 180).split(pattern);
    return [start > 1 ? "…" : "", ...pieces.map((piece, i) => (i % 2 ? element("mark", {}, piece) : piece)), "…"];
  }

  function result({ id, terms }) {
    const { url, chapter, name, text } = window.searchEntries[id];
    const lines = [
      element("small", {}, chapter),
      element("strong", {}, name),
      element("span", {}, ...excerpt(text, terms)),
    ];
    return element("li", {}, element("a", { href: url }, ...lines));
  }

  async function update() {
    const found = (await index).search(input.value);
    list.replaceChildren(...found.slice(0, MOST_RESULTS).map(result));
    status.textContent =
      input.value.trim() && `${found.length || "No"} ${found.length === 1 ? "section" : "sections"} found`;
  }

  function open() {
    index ??= buildIndex();
    dialog.showModal();
    input.select();
  }

  document.querySelector(".find").addEventListener("click", open);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || dialog.open || event.target.isContentEditable) return;
    event.preventDefault();
    open();
  });
  input.addEventListener("input", update);
  dialog.addEventListener("submit", () => list.querySelector("a")?.click());
  dialog.addEventListener(
    "click",
    ({ target }) => (target === dialog || target.closest("a, button")) && dialog.close(),
  );
  dialog.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops = [input, ...list.querySelectorAll("a")];
    stops[stops.indexOf(document.activeElement) + step]?.focus();
  });
}
