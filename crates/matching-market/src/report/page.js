// The search and the list of the unplaced. Users' text only ever becomes text nodes.
(() => {
  "use strict";
  const SHOWN = 20, PRINTED = 1000;
  const byId = (id) => document.getElementById(id);
  const { rules, texts, people, places, projects } = JSON.parse(byId("data").textContent);
  const number = (n) => n.toLocaleString("en");
  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();

  function make(tag, children, className) {
    const element = document.createElement(tag);
    element.append(...children);
    if (className) element.className = className;
    return element;
  }

  const got = (lines) => lines.filter((line) => line[3] === null);

  const REMARKS = {
    fixed: " A pair was fixed beforehand.",
    filled: " That free seat was filled in after the rule had run.",
  };

  function personCard([name, lines, elsewhere, remark, notFilled]) {
    if (remark === "withdrawn") return make("article", [make("h3", [name]), make("p", ["Withdrew."])]);
    const held = got(lines).map(([option, rank]) => texts[option] + (rank ? ` (choice ${rank})` : "")).join(", ");
    const without = remark === "unanswered" ? "Not placed, having not answered." :
      lines.length ? "Not placed." : "Not placed, having listed nothing.";
    const items = lines.filter((line) => line[3] !== null).map(([option, rank, theirs, reason]) =>
      make("li", [
        `Missed choice ${rank}, ${texts[option]}` + (theirs ? `, where ${name} is ranked #${number(theirs)}` : ""),
        make("span", [`${texts[reason]}.`], "aside"),
      ]));
    const others = rules.map((rule, at) => `Under the ${rule} rule: ${texts[elsewhere[at]] || "no place"}.`);
    return make("article", [
      make("h3", [name]),
      make("p", [held ? `Placed at ${held}.${REMARKS[remark] ?? ""}` : without]),
      make("ul", items),
      ...(notFilled === null ? [] : [make("p", [`${texts[notFilled]}.`], "aside")]),
      make("p", [others.join(" ")], "aside"),
    ]);
  }

  function placeCard({ name, supervisor, applicants, first, seats, members, quotas, sessions }) {
    const limits = Object.entries(quotas).map(([quota, n]) => ` Limit reached: ${quota}, turned away ${number(n)}.`);
    const names = members.slice(0, PRINTED).map((at) => people[at][0]).join(", ");
    return make("article", [
      make("h3", [supervisor ? `${name} (a project of ${supervisor})` : `${name} (a place)`]),
      make("p", [`Seats filled: ${number(members.length)} of ${number(seats)}. ` +
        `${number(applicants)} applied, ${number(first)} as first choice.${limits.join("")}`]),
      make("p", [names && `Took ${names}${members.length > PRINTED ? " and more" : ""}.`], "aside"),
      ...sessions.map((session) => make("p", [`${session}.`], "aside")),
    ]);
  }

  let index;
  function search() {
    index ??= [
      ...people.map((person) => [fold(person[0]), personCard, person]),
      ...[...places, ...projects].map((place) => [fold(place.name), placeCard, place]),
    ];
    const wanted = fold(byId("search").value), words = wanted.split(" ");
    const all = wanted ? index.filter(([name]) => words.every((word) => name.includes(word))) : [];
    const exact = all.filter(([name]) => name === wanted);
    const shown = [...exact, ...all.filter(([name]) => name !== wanted)].slice(0, SHOWN);
    byId("results").replaceChildren(...shown.map(([, card, entry]) => card(entry)));
    byId("found").textContent = !wanted ? "" : !all.length ? "No name matches." :
      all.length > SHOWN ? `The first ${SHOWN} of ${number(all.length)} matches.` : "";
  }
  byId("search").addEventListener("input", search);

  const unplaced = people.filter(([, lines, , remark]) => !got(lines).length && remark !== "withdrawn");
  const list = byId("unplaced-list");
  function showUnplaced(count) {
    list.append(...unplaced.slice(list.children.length, count).map(personCard));
    byId("more").hidden = list.children.length === unplaced.length;
    byId("more").firstChild.textContent = `These are the first ${number(list.children.length)} of ${number(unplaced.length)}.`;
  }
  byId("more").lastChild.addEventListener("click", () => showUnplaced(list.children.length + 10 * SHOWN));
  addEventListener("beforeprint", () => showUnplaced(PRINTED));
  showUnplaced(SHOWN);
})();
