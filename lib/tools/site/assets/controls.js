// The menu, the copy buttons and the downloads. They work before Plotly has loaded.
{
  const all = (selector) => [...document.querySelectorAll(selector)];

  function addCopyButton(block) {
    const code = block.querySelector("code");
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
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

  /** From disk, a browser opens a linked file instead of saving it, and lets a page read nothing but scripts. */
  function saveFromDisk(event) {
    event.preventDefault();
    const url = event.currentTarget.getAttribute("href");
    const save = () => {
      const href = URL.createObjectURL(new Blob([window.downloads[url]], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: decodeURIComponent(url.split("/").pop()) }).click();
    };
    const src = `assets/downloads/${location.pathname.split("/").pop()}.js`;
    document.head.append(Object.assign(document.createElement("script"), { src, onload: save }));
  }

  all(".code").forEach(addCopyButton);
  setUpMenu();
  addEventListener("scroll", followReading, { passive: true });
  if (location.protocol === "file:")
    for (const link of all("a[download]")) link.addEventListener("click", saveFromDisk);
}
