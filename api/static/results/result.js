// A result of any kind, from its summary, tables and units.

import { folded, h } from "../dom.js";
import { title } from "../text.js";
import { dataTable, groupsOf, pairs, tablesOf } from "./tables.js";
import { plots } from "./tracks.js";
import { verdict } from "./verdict.js";

/** `owner` is a job or a run. */
export function resultView(owner, downloads) {
  const { result } = owner;
  const { units } = result;
  const drawn = plots(result);
  return [
    verdict(owner),
    downloads.element,
    drawn,
    h("section", { class: "card" }, h("h2", null, "Figures"), pairs(result.summary, units)),
    h(
      "section",
      { class: "card" },
      h("h2", null, "In detail"),
      folded("The report's picture", downloads.picture, !drawn.length),
      tablesOf(result).map(([name, columns]) =>
        folded(`${title(name)} table`, () => dataTable(name, columns, units), !drawn.length),
      ),
      groupsOf(result).map(([name, values]) =>
        folded(title(name), () => pairs(values, units, units[name]), !drawn.length),
      ),
    ),
  ];
}
