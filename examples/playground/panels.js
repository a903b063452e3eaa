// What each panel shows. A `scene` is the library, the settings, and what `think` made of them.
"use strict";

const X_RANGE = [0, 1];
const Y_RANGE = [-3, 3];
const SHOWN_FUNCTIONS = 10; // more would be a tangle
const HISTOGRAM_BINS = 48;
const CROWD = 20; // more rivals than this are too close together to have a circle each
const CLOUD_RANGE = [0, 0.21]; // of a resonance's width
const SETTLED = 0.01; // outcomes within this range are one pixel in the other panels

const element = (id) => document.getElementById(id);
const extent = ({ x, width }) => [x - width / 2, x + width / 2];

// The numbers of the functions that are drawn in full. They are spread out, since neighbours may be copies.
const shownAmong = ({ length }) => sequence(SHOWN_FUNCTIONS, (k) => Math.floor((k * length) / SHOWN_FUNCTIONS));

function drawModel(id, { library, settings, thought, revealed }, quantity) {
    const { grid } = library;
    const { question } = settings;
    const chart = new Chart(element(id), X_RANGE, Y_RANGE).grid();
    const { mean, deviation } = quantity === HEAT ? thought.heat : thought.curve;
    const edge = (deviations) => mean.map((y, i) => y + deviations * deviation[i]);
    if (thought.heat) {
        const tooHot = thought.heat.mean.map((heat) => heat > settings.level);
        const bound = (y) => tooHot.flatMap((hot) => (hot ? [y, y] : [Y_RANGE[0], Y_RANGE[0]]));
        const steps = grid.flatMap((x) => extent({ x, width: grid[1] }));
        chart.area("too-hot", steps, bound(Y_RANGE[0]), bound(Y_RANGE[1]));
    }
    chart.area("band", grid, edge(-2), edge(2));
    if (question.level && (quantity === HEAT || !question.hasHeat)) chart.horizontal("level", settings.level);
    if (revealed) chart.line("truth", grid, quantity === HEAT ? settings.heat : settings.curve);
    chart.line("mean", grid, mean);
    thought.readings.forEach((reading, number) => {
        const y = quantity === HEAT ? reading.heat : reading.y;
        if (reading.width > 0) chart.line("sensor", extent(reading), [y, y]);
        if (number === thought.readings.length - 1) chart.dot("latest", reading.x, y, 9);
        chart.symbol(reading.yours ? "yours" : "reading", reading.yours ? "■" : "●", reading.x, y);
    });
    if (thought.next && quantity === CURVE) chart.symbol("winner", "★", thought.next.x, Y_RANGE[0] + 0.25);
    return chart.show();
}

// The share of the answers in each bin, as bars along the axis that the answers are on.
function drawHistogram(chart, answers, isPlace) {
    const [low, high] = isPlace ? X_RANGE : Y_RANGE;
    const step = (high - low) / HISTOGRAM_BINS;
    const counts = sequence(HISTOGRAM_BINS, () => 0);
    for (const answer of answers) counts[clamp(Math.floor((answer - low) / step), 0, HISTOGRAM_BINS - 1)]++;
    counts.forEach((count, bin) => {
        if (count === 0) return;
        const share = count / Math.max(...counts);
        const span = [low + (bin + 0.08) * step, low + (bin + 0.92) * step];
        if (isPlace) chart.box("histogram", span, [Y_RANGE[0], Y_RANGE[0] + 1.5 * share]);
        else chart.box("histogram", [1 - 0.12 * share, 1], span);
    });
}

function drawFunctions({ library, settings, thought }) {
    const { isPlace, isWhole, level, hasHeat } = settings.question;
    const chart = new Chart(element("functions"), X_RANGE, Y_RANGE).grid();
    const shown = shownAmong(thought.functions);
    element("function-count").textContent = `${shown.length} of ${thought.functions.length}`;
    if (level && !hasHeat) chart.horizontal("level", settings.level);
    for (const i of shown) chart.line("function", library.grid, thought.functions[i]);
    if (isWhole) return chart.show();

    const answered = thought.scores.filter((answer) => answer !== library.noAnswer);
    drawHistogram(chart, answered, isPlace);
    for (const i of shown) {
        const values = thought.functions[i];
        const x = isPlace ? thought.scores[i] : library.grid[values.indexOf(thought.scores[i])];
        if (x !== library.noAnswer) chart.symbol("answer", "◆", x, valueAt(values, x));
    }
    const { length } = thought.scores;
    if (answered.length < length) chart.note(`${length - answered.length} of ${length} have no answer`);
    return chart.show();
}

// The axes are the priors' whole ranges, so the cloud is seen to shrink.
function drawCloud({ settings: { resonance }, thought, revealed }) {
    const chart = new Chart(element("cloud"), X_RANGE, CLOUD_RANGE).grid();
    for (const [centre, width] of thought.answers) chart.dot("sample", centre, width, 2.2);
    if (revealed && resonance) chart.symbol("truth", "+", resonance.centre, resonance.width);
    return chart.show();
}

function drawRivals(scene) {
    const { rivals, next } = scene.thought;
    const chart = new Chart(element("rivals"), X_RANGE, [0, 1.08]).grid(undefined, roundTicks([0, 1], 2));
    for (const [rank, rival] of [...rivals.entries()].reverse()) {
        const style = rank === 0 ? "winner" : "rival";
        chart.line(style, [rival.x, rival.x], [0, rival.dcor]);
        if (rival.width > 0) chart.line(style, extent(rival), [rival.dcor, rival.dcor]);
        if (rank === 0) chart.symbol(style, "★", rival.x, rival.dcor);
        else if (rivals.length <= CROWD) chart.dot(style, rival.x, rival.dcor, 3.5);
    }
    if (rivals.length === 0) chart.note("No rivals this time");
    element("shortlist").textContent = rivals.length > 0 ? describeShortlist(scene.settings) : "";
    element("reason").textContent = next
        ? `Next is ${describePlace(next)}: ${reasonForNext(scene)}.`
        : "Nothing is left to try.";
    return chart.show();
}

function showAnswer(scene, finished) {
    const { belief, truth } = describeAnswer(scene);
    element("belief").textContent = belief;
    element("truth").textContent = scene.revealed || finished ? truth : "Show the hidden curve to see the truth.";
}

function padded(values) {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const margin = Math.max(0.06 * (high - low), 0.005);
    return [low - margin, high + margin];
}

// The thresholds are a rough guide: by chance alone, unrelated samples of this number have a dCor of 0.1 or so.
function verdict({ outcomes, dcor, r }, { isWhole, hasFormula }) {
    if (Math.max(...outcomes) - Math.min(...outcomes) < SETTLED)
        return "The outcome here is all but known. Beware: both correlations ignore how small its spread is.";
    if (isWhole) return "dCor takes each whole curve as the answer. Pearson’s r can take only the one number shown.";
    if (hasFormula) return "dCor takes the centre and the width together. Pearson’s r can take only the centre.";
    if (dcor < CHANCE_DCOR) return "Hardly a pattern: a reading here would change little of what is known.";
    if (dcor - Math.abs(r) > 0.15) return "A pattern that a line fits badly: dCor sees more of it than r does.";
    if (dcor < 0.45) return "A faint pattern: a reading here would tell a little about the answer.";
    return "A clear pattern: know the outcome here, and you know much more about the answer.";
}

function drawScatter({ library, settings, thought }, place) {
    const { isPlace, isWhole, answer } = settings.question;
    const dependence = dependenceAt(library, thought, place);
    const { outcomes, dcor, r } = dependence;
    const { scores } = thought;
    element("scatter-place").textContent = describePlace(place);
    element("scatter-answer").textContent = isWhole ? "the curve’s first principal component" : answer;
    element("dcor").textContent = decimal(dcor);
    element("pearson").textContent = decimal(r);
    element("dcor-bar").style.width = `${100 * dcor}%`;
    element("pearson-bar").style.width = `${100 * Math.abs(r)}%`;
    element("verdict").textContent = verdict(dependence, settings.question);

    // The chart takes the room that those words leave.
    const chart = new Chart(element("scatter"), padded(outcomes), padded(scores));
    const yTicks = roundTicks(chart.yRange, 7).filter(([y]) => !isPlace || (y >= 0 && y <= 1));
    if (isPlace && scores.includes(library.noAnswer)) yTicks.push([library.noAnswer, "none"]);
    chart.grid(roundTicks(chart.xRange, Math.min(6, chart.width / LABEL_ROOM)), yTicks);

    const [deviations, meanOutcome, meanScore] = [centred(outcomes), average(outcomes), average(scores)];
    const slope = dot(deviations, centred(scores)) / (dot(deviations, deviations) || 1);
    chart.line("fit", chart.xRange, chart.xRange.map((x) => meanScore + slope * (x - meanOutcome)));
    const shown = shownAmong(scores);
    for (const i of scores.keys()) if (!shown.includes(i)) chart.dot("sample", outcomes[i], scores[i], 2.6);
    for (const i of shown) chart.symbol("answer", "◆", outcomes[i], scores[i]);
    chart.show();
}

function drawPointer(charts, { thought }, place) {
    for (const chart of Object.values(charts)) {
        if (place.width > 0) chart.box("footprint", extent(place), chart.yRange);
        chart.vertical("pointer", place.x);
    }
    for (const i of shownAmong(thought.functions))
        charts.functions.dot("outcome", place.x, sense(thought.functions[i], place), 3);
    for (const chart of Object.values(charts)) chart.showOverlay();
}

function drawNoRace(names) {
    const chart = new Chart(element("race"), X_RANGE, X_RANGE);
    chart.note("No answer, so nothing to score");
    chart.show();
    for (const name of names) element(`${name}-error`).textContent = "–";
}

// `runs` has each run's errors, by its name in the page. A run that is still being worked out is shorter than `count`.
function drawRace(runs, count, floor) {
    const SHAPES = { random: "▲", alone: "●", you: "■" };
    if (Number.isNaN(runs.you[0])) return drawNoRace(Object.keys(runs));
    const height = (error) => Math.log10(Math.max(error, floor));
    const range = [Math.log10(floor) - 0.15, Math.max(0, ...Object.values(runs).flat().map(height)) + 0.15];
    const powers = sequence(1 - Math.log10(floor), (k) => [-k, (10 ** -k).toFixed(k).replace("0.", ".")]);
    const chart = new Chart(element("race"), [0, Math.max(count, 10)], range).grid(undefined, powers);
    for (const [name, shape] of Object.entries(SHAPES)) {
        const errors = runs[name].slice(0, count + 1);
        const last = errors.at(-1);
        chart.line(name, [...errors.keys()], errors.map(height));
        chart.symbol(name, shape, errors.length - 1, height(last));
        const text = last < floor ? `< ${floor}` : last.toPrecision(2);
        element(`${name}-error`).textContent = errors.length > count ? text : "…";
    }
    chart.show();
}
