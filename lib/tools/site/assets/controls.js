// The menu, the buttons of the cells, and the downloads.
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const newButton = (textContent, className) =>
    Object.assign(document.createElement("button"), { type: "button", textContent, className });
  const notebook = document.querySelector("a.notebook");
  const scripts = new Map();
  let editing;

  /** Loads a script once, on first use. From disk, a browser lets a page read nothing else. */
  window.loadScript = (src) => {
    const load = (onload, reject) => {
      const onerror = () => (scripts.delete(src), reject(new Error(`${src} could not be loaded`)));
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    };
    if (!scripts.has(src)) scripts.set(src, new Promise(load));
    return scripts.get(src);
  };
  const loadDownloads = () =>
    window.loadScript(
      `assets/downloads/${notebook.getAttribute("href").slice("downloads/".length, -"ipynb".length)}html.js`,
    );

  /** The key of this notebook's stored edits. The 1 is the version of their format. */
  const editsKey = () => `stochastic-rewards/edits/1${notebook.pathname}`;

  async function loadEditor() {
    await Promise.all([window.loadScript("assets/editor.js"), loadDownloads()]);
    return (editing ??= window.startEditing(notebook, editsKey()));
  }

  function hasEdits() {
    try {
      return localStorage.getItem(editsKey()) !== null;
    } catch {
      return false;
    }
  }

  function addEditButton(cell) {
    const button = newButton("Edit", "edit");
    button.addEventListener("click", () =>
      loadEditor().then(
        (edit) => edit(cell),
        (error) => (button.textContent = `Edit: ${error.message}`),
      ),
    );
    cell.prepend(button);
  }

  function addCopyButton(block) {
    const code = block.querySelector("code");
    const button = newButton("Copy", "copy");
    button.setAttribute("aria-live", "polite");
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(code.textContent);
        button.textContent = "Copied";
      } catch {
        // There is no clipboard for a page served over plain HTTP.
        getSelection().selectAllChildren(code);
        button.textContent = "Selected";
      }
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
    block.append(button);
  }

  function setUpMenu() {
    const menu = document.querySelector(".menu");
    const open = (state) => menu.setAttribute("aria-expanded", state);
    document.addEventListener("click", ({ target }) =>
      open(target === menu && menu.getAttribute("aria-expanded") === "false"),
    );
    document.addEventListener("keydown", ({ key }) => key === "Escape" && open(false));
  }

  /** Marks in the sidebar the section that is being read. */
  function followReading() {
    const links = all(".sidebar ul a");
    const top = (link) => document.getElementById(link.getAttribute("href").slice(1)).getBoundingClientRect().top;
    const current = links.findLast((link) => top(link) < innerHeight / 3);
    for (const link of links) link.classList.toggle("reading", link === current);
  }

  /** From disk, a browser opens a linked file instead of saving it. */
  function saveFromDisk(event) {
    if (event.defaultPrevented) return;
    event.preventDefault();
    const url = event.currentTarget.getAttribute("href");
    const save = () => {
      const href = URL.createObjectURL(new Blob([window.downloads[url]], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: decodeURIComponent(url.split("/").pop()) }).click();
    };
    loadDownloads().then(save);
  }

  all(".code").forEach(addCopyButton);
  all(".runnable").forEach(addEditButton);
  addEventListener("outputs", ({ target }) => target.querySelectorAll(".code:not(:has(.copy))").forEach(addCopyButton));
  if (notebook && hasEdits()) loadEditor();
  setUpMenu();
  addEventListener("scroll", followReading, { passive: true });
  if (location.protocol === "file:")
    for (const link of all("a[download]")) link.addEventListener("click", saveFromDisk);
}
