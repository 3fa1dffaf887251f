// A table of sentences whose rows pick an order or a stop. The server has escaped its HTML.
export default function ({ data, parentElement, setTriggerValue }) {
  const holder = parentElement.querySelector("div");
  holder.innerHTML = data;
  holder.onclick = ({ target }) => {
    const row = target.closest("[data-pick]");
    if (!row || !document.getSelection().isCollapsed) return;
    holder.dataset.clicked = row.rowIndex; // a stop that is called at twice has two rows
    setTriggerValue("pick", row.dataset.pick);
  };
  // The tab gives half its height to the map once something is picked.
  const watcher = new ResizeObserver(() => {
    const rows = [...holder.querySelectorAll('[aria-selected="true"]')];
    (rows.find((row) => row.rowIndex === Number(holder.dataset.clicked)) ?? rows[0])?.scrollIntoView({ block: "nearest" });
  });
  watcher.observe(holder.closest('[class*="st-key-fill-"]') ?? holder);
  return () => watcher.disconnect();
}
