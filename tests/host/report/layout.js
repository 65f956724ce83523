// Appended to a report by the browser test. It lays the page out at the width that follows # in the address,
// and records on the root element any text that overlaps other text or leaves its figure.
const root = document.documentElement;
root.style.width = location.hash.slice(1) + "px";
const problems = document.body.scrollWidth > root.offsetWidth ? ["the page is wider than the window"] : [];
for (const svg of document.querySelectorAll("svg")) {
  const frame = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")].map((node) => [node.textContent, node.getBoundingClientRect()]);
  labels.forEach(([text, a], index) => {
    if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 || a.bottom > frame.bottom + 1) {
      problems.push(text + " is cut off");
    }
    for (const [other, b] of labels.slice(0, index)) {
      const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (across > 1 && down > 2) problems.push(text + " overlaps " + other);
    }
  });
}
root.dataset.layout = `${document.querySelectorAll("svg").length} figures, ${document.scripts.length} script, problems: ${problems.join("; ")}`;
