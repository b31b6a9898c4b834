// What a result comes to, and what it must be read with.

import { call } from "../api.js";
import { h } from "../dom.js";
import { figure, withUnit } from "../text.js";

const VOIDING = await call("console/voiding.json");

const percent = (fraction) => (fraction < 1e-4 ? "under 0.01%" : `${figure(100 * fraction, 3)}%`);

function sentence(summary, units) {
  const { max_damage: damage, max_total_damage: total, critical_position: position, life_hours: hours } = summary;
  if ("passes" in summary) {
    const outcome = summary.passes ? "Every point passes" : "It fails";
    return `${outcome}: “${summary.critical_point}” is at ${percent(summary.max_utilisation)} of its limit.`;
  }
  const before =
    total > (damage ?? 0) ? `With earlier use, the worst joint has used ${percent(total)} of its life. ` : "";
  if (summary.revolutions === 0) return `${before}No turning has been counted.`;
  if (!damage) return `${before}This model finds no fatigue damage in this duty.`;
  const where = position == null ? "" : `, ${withUnit(position, units.critical_position)} above the bit,`;
  const used =
    damage < 1 ? `${percent(damage)} of its fatigue life` : "all of its fatigue life, and is expected to fail";
  const life = hours == null ? "" : ` Life from new: ${figure(hours)} hours of this duty.`;
  return `${before ? `${before}In this duty alone, the` : "The"} worst point${where} uses ${used} (damage ${figure(damage, 3)}).${life}`;
}

function doubt(kind, cautions) {
  const reasons = Object.entries({ ...VOIDING.reasons.any, ...VOIDING.reasons[kind] })
    .filter(([code]) => cautions.some((caution) => caution.code === code))
    .map(([, reason]) => reason);
  return reasons.length > 0 && VOIDING.sentence.replace("{}", reasons.join("; "));
}

export const warnings = (list) =>
  list.length > 0 &&
  h(
    "ul",
    { class: "warnings", "aria-label": "Warnings" },
    list.map(({ code, message }) => h("li", null, h("strong", null, "Warning. "), message, " ", h("code", null, code))),
  );

export function verdict({ kind, result: { summary, units, warnings: cautions, not_assessed } }) {
  const doubted = doubt(kind, cautions);
  const fails = summary.passes === false || Math.max(summary.max_damage, summary.max_total_damage ?? 0) >= 1;
  return h(
    "section",
    { class: fails || doubted ? "card verdict fails" : "card verdict", "aria-label": "Verdict" },
    doubted && h("p", { class: "lead" }, h("strong", null, doubted)),
    h("p", { class: "lead" }, sentence(summary, units)),
    warnings(cautions),
    not_assessed.length > 0 && h("p", null, h("strong", null, "Not assessed: "), `${not_assessed.join("; ")}.`),
  );
}
