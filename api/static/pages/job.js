// One job: its progress, and then its result.

import { call, pathOf } from "../api.js";
import { button, fill, guarded, h, notice } from "../dom.js";
import { downloads } from "../results/downloads.js";
import { resultView } from "../results/result.js";
import { badge, figure, moment, nameOf } from "../text.js";
import { system } from "../units.js";
import { watch } from "../watching.js";

export const isUnfinished = (job) => job.status === "queued" || job.status === "running";

const facts = (job) =>
  h(
    "p",
    { class: "facts" },
    badge(job.status),
    h("span", null, job.kind),
    h("span", null, moment(job.created_at)),
    job.solve_seconds != null && h("span", null, `solved in ${figure(job.solve_seconds, 2)} s`),
    h("a", { href: `#/copy/${job.id}`, "data-key": "copy" }, "Copy to a new job"),
  );

function outcome(job, path) {
  if (job.result) return resultView(job, downloads(path, job));
  return notice({ message: job.status === "failed" ? `The job failed: ${job.error}` : "The job was cancelled." });
}

export async function jobPage({ draw, signal }, id) {
  const path = pathOf("jobs", id);
  const read = (wait) => call(path, { query: { wait, units: system() }, signal });
  let job = await read(0.2);
  if (isUnfinished(job)) {
    const [state, trouble, outage, words] = [h("div"), h("div"), h("div"), h("span")];
    const bar = h("progress", { max: 1, "aria-label": "Progress" });
    const cancel = button(
      "Cancel the job",
      guarded(trouble, () => call(`${path}/cancel`, { method: "POST" })),
    );
    function show() {
      fill(state, facts(job));
      bar.value = job.progress;
      words.textContent = job.status === "queued" ? "Waiting for a worker" : `${Math.floor(100 * job.progress)}%`;
      return isUnfinished(job);
    }
    show();
    draw(nameOf(job), state, h("div", { class: "card progress" }, bar, words, cancel), trouble, outage);
    await watch(async () => (job = await read(0.5)) && show(), { seconds: 0, signal, place: outage });
  }
  draw(nameOf(job), facts(job), outcome(job, path));
}
