// Live runs: the list, and one run as its samples arrive.

import { pathOf, send } from "../api.js";
import { fill, h, table } from "../dom.js";
import { pagedList } from "../paging.js";
import { downloads } from "../results/downloads.js";
import { resultView } from "../results/result.js";
import { badge, linkTo, moment, nameOf } from "../text.js";
import { system } from "../units.js";
import { watch } from "../watching.js";

const REFRESH_SECONDS = 2;
const MOST_ALERTS = 10;

export async function runsPage({ draw, signal }) {
  const row = (run) => [linkTo("runs", run), badge(run.status), moment(run.created_at)];
  const none = h(
    "p",
    null,
    "There are no runs yet. Rig software opens one with ",
    h("code", null, "POST /v1/runs"),
    " and sends it samples; see the ",
    h("a", { href: "docs#/runs" }, "API"),
    ".",
  );
  const list = pagedList(
    "v1/runs",
    (runs) => (runs.length ? table("Runs", ["Run", "Status", "Opened"], runs.map(row)) : none),
    signal,
  );
  await list.load();
  draw("Live runs", list.element);
}

function alertList({ result: { alerts }, request }) {
  if (!alerts.length) {
    const level = request.alert_damage;
    return h(
      "p",
      { class: "hint" },
      level
        ? `No alerts: no joint is past a damage of ${level}.`
        : "This run has no alert_damage, so no joint raises an alert.",
    );
  }
  return h(
    "div",
    { class: "notice" },
    h("h2", null, alerts.length === 1 ? "1 alert" : `${alerts.length} alerts`),
    h(
      "ul",
      null,
      alerts.slice(0, MOST_ALERTS).map(({ message }) => h("li", null, message)),
    ),
    alerts.length > MOST_ALERTS && h("p", null, "These are the worst. The profile table has every joint."),
  );
}

export async function runPage({ draw, signal }, id) {
  const path = pathOf("runs", id);
  const [status, checked, outage, result] = [h("span"), h("span"), h("div"), h("div")];
  const alerts = h("div", { "aria-live": "polite" });
  const paused = h("input", { type: "checkbox" });
  const pause = h("label", null, paused, " Pause");
  let last, offered;

  async function look() {
    if (paused.checked) return true;
    const text = await (await send(path, { query: { units: system() }, signal })).text();
    const run = JSON.parse(text);
    if (!last) draw(nameOf(run), h("p", { class: "facts" }, status, checked, pause), outage, alerts, result);
    if (text !== last) {
      fill(status, badge(run.status));
      const listed = alertList(run);
      if (listed.textContent !== alerts.textContent) fill(alerts, listed);
      fill(result, resultView(run, (offered ??= downloads(path, run))));
    }
    last = text;
    const newest = run.last_sample_at ? `newest sample ${moment(run.last_sample_at)}` : "no samples yet";
    checked.textContent = `${newest} · last read ${moment(Date.now())}`;
    pause.hidden = run.status !== "open";
    return run.status === "open";
  }

  await look();
  await watch(look, { seconds: REFRESH_SECONDS, signal, place: outage });
}
