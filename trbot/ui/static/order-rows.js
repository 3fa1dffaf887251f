// A table of sentences whose rows pick their orders. The server has escaped its HTML.
export default function ({ data, parentElement, setTriggerValue }) {
  const holder = parentElement.querySelector("div");
  holder.innerHTML = data;
  holder.onclick = ({ target }) => {
    const row = target.closest("[data-order]");
    if (row && document.getSelection().isCollapsed) setTriggerValue("order", row.dataset.order);
  };
  // The tab gives half its height to the map once something is picked.
  const watcher = new ResizeObserver(() => holder.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: "nearest" }));
  watcher.observe(holder.closest('[class*="st-key-fill-"]') ?? holder);
  return () => watcher.disconnect();
}
