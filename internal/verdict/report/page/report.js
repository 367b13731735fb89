// The filters of report.html, and drawing a scenario when it is first opened.
(() => {
  "use strict";

  const scenarios = [...document.querySelectorAll(".scenario")];
  const tiles = [...document.querySelectorAll(".tile")];
  const search = document.querySelector(".search");
  const proposalOnly = document.querySelector(".proposal-only");

  function draw(scenario) {
    if (!scenario.open || scenario.querySelector(".cs-result")) return;
    const body = scenario.appendChild(document.createElement("div"));
    corestubResult(body, JSON.parse(scenario.querySelector("script").textContent));
  }

  function chosen(filter) {
    return tiles.filter((tile) => tile.dataset.filter === filter && tile.ariaPressed === "true").map((tile) => tile.dataset[filter]);
  }

  function applyFilters() {
    const words = search.value.toLowerCase().split(/\s+/);
    const choices = ["verdict", "outcome"].map((filter) => [filter, chosen(filter)]).filter(([, values]) => values.length > 0);
    const badge = (scenario, filter) => scenario.querySelector(`summary [data-${filter}]`)?.dataset[filter];
    for (const scenario of scenarios) {
      scenario.hidden = !(
        words.every((word) => scenario.dataset.words.includes(word)) &&
        choices.every(([filter, values]) => values.includes(badge(scenario, filter))) &&
        (!proposalOnly?.checked || "proposalOnly" in scenario.dataset)
      );
    }
    const shown = scenarios.filter((scenario) => !scenario.hidden).length;
    document.querySelector(".shown").textContent = shown === scenarios.length ? shown : `${shown} of ${scenarios.length}`;
  }

  // report.html#NAME opens that scenario, whatever the filters say.
  function follow(fragment) {
    const scenario = scenarios.find((candidate) => "#" + candidate.id === fragment);
    if (!scenario) return;
    scenario.hidden = false;
    scenario.open = true;
    draw(scenario);
    scenario.scrollIntoView();
  }

  for (const scenario of scenarios) scenario.addEventListener("toggle", () => draw(scenario));
  for (const tile of tiles) {
    tile.addEventListener("click", () => {
      tile.ariaPressed = String(tile.ariaPressed !== "true");
      applyFilters();
    });
  }
  search.addEventListener("input", applyFilters);
  proposalOnly?.addEventListener("change", applyFilters);
  document.querySelector(".sweep")?.addEventListener("click", (click) => follow(click.target.hash));
  addEventListener("hashchange", () => follow(location.hash));

  applyFilters();
  if (scenarios.length === 1) scenarios[0].open = true;
  follow(location.hash);
})();
