import { colourScale } from "../../explorer/colour-scale.js";
import {
  accountOf,
  diagramTitle,
  placeLabel,
  pricesOf,
  type Choice,
  type ExplorerData,
} from "../../explorer/data.js";
import { busTooltip, linkPath, type Point } from "../../explorer/drawing.js";
import { printable } from "../../format.js";
import { dataOf, element, find } from "./dom.js";

function showAccount(panel: Element, data: ExplorerData, choice: Choice): void {
  const { title, summary, rows, notes } = accountOf(data, choice);
  const rowElements = rows.map(({ label, detail, amount }) =>
    element(
      "tr",
      {},
      element("td", { class: "text" }, element("div", {}, label), element("small", {}, detail)),
      element("td", { class: "number" }, amount),
    ),
  );
  panel.replaceChildren(
    element("h2", {}, title),
    element("p", {}, summary),
    element("table", {}, element("tbody", {}, ...rowElements)),
    ...notes.map((note) => element("p", { class: "remark" }, note)),
  );
}

/** Returns what brings the diagram up to a choice. */
function diagramPainter(figure: Element, data: ExplorerData): (choice: Choice) => void {
  const circles = [...figure.querySelectorAll<SVGCircleElement>("circle[data-bus]")];
  const points = circles.map(({ cx, cy }): Point => [cx.baseVal.value, cy.baseVal.value]);
  const unit = `${printable(data.currency)}/MWh`;
  return (choice) => {
    const prices = pricesOf(data, choice);
    const { colourOf, low, high } = colourScale(prices, unit);
    circles.forEach((circle, bus) => {
      circle.setAttribute("fill", colourOf(prices[bus]));
      const tooltip = circle.querySelector("title");
      if (tooltip) tooltip.textContent = busTooltip(placeLabel(data.places[bus]), prices[bus], unit);
    });
    find(figure, "h2").textContent = diagramTitle(data, choice);
    find(figure, ".low").textContent = low;
    find(figure, ".high").textContent = high;
    find(figure, ".ramp").toggleAttribute("hidden", low === "");
    find(figure, ".full").setAttribute("d", linkPath(points, data.periods[choice.period].fullLinks));
    const [x, y] = points[choice.bus];
    find(figure, ".chosen").setAttribute("transform", `translate(${x} ${y})`);
  };
}

/** In a large network, or on a phone, a bus is too small to hit. */
function nearestBus(figure: Element, { clientX, clientY }: MouseEvent): number {
  const distances = [...figure.querySelectorAll("circle[data-bus]")].map((circle) => {
    const { x, y, width, height } = circle.getBoundingClientRect();
    return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  });
  return distances.reduce((nearest, distance, bus) => (distance < distances[nearest] ? bus : nearest), 0);
}

/** Lets the reader choose a period, a bus and a rule. The diagram and the account follow. */
export function enableExplorer(section: Element): void {
  const data = dataOf(section) as ExplorerData;
  const figure = section.querySelector("figure");
  const paint = figure && diagramPainter(figure, data);
  const menu = (label: string, options: readonly string[], chosen: number): HTMLSelectElement => {
    const select = element("select", { "aria-label": label });
    for (const option of options) select.append(element("option", {}, option));
    select.selectedIndex = chosen;
    select.addEventListener("change", show);
    return select;
  };
  const period = menu(
    "Period",
    data.periods.map(({ label }) => label),
    data.first.period,
  );
  const bus = menu("Bus", data.places.map(placeLabel), data.first.bus);
  const rule = menu(
    "Rule",
    data.rules.map(({ name }) => name),
    data.first.rule,
  );
  const stepper = (label: string, sign: string, step: number): HTMLButtonElement => {
    const button = element("button", { type: "button", "aria-label": label }, sign);
    button.addEventListener("click", () => {
      period.selectedIndex += step;
      show();
    });
    return button;
  };
  const [earlier, later] = [stepper("Earlier", "‹", -1), stepper("Later", "›", 1)];

  function show(): void {
    const choice = { period: period.selectedIndex, bus: bus.selectedIndex, rule: rule.selectedIndex };
    earlier.disabled = choice.period === 0;
    later.disabled = choice.period === period.length - 1;
    showAccount(find(section, ".account"), data, choice);
    paint?.(choice);
  }

  figure?.querySelector(".drawing")?.addEventListener("click", (event) => {
    bus.selectedIndex = nearestBus(figure, event as MouseEvent);
    show();
  });
  // A cell of the heat map.
  document.addEventListener("click", ({ target }) => {
    if (!(target instanceof SVGRectElement)) return;
    const index = data.periods.findIndex(({ number }) => String(number) === target.dataset.period);
    if (index < 0) return;
    [period.selectedIndex, bus.selectedIndex] = [index, Number(target.dataset.bus)];
    show();
    section.scrollIntoView();
  });

  const controls = [
    period.length > 1 && element("span", {}, "Period", earlier, period, later),
    bus.length > 1 && element("span", {}, "Bus", bus),
    rule.length > 1 && element("span", {}, "Rule", rule),
  ].filter((control) => control !== false);
  if (controls.length > 0) section.prepend(element("div", { class: "choices" }, ...controls));
  section.classList.add("live");
  show();
}
