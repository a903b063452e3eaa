// From the mouse, the keys and the finger to the Playground. The page starts at the end of this file.
"use strict";

const SNAP = 0.02; // in the rivals' panel, the pointer goes to a rival this near
const STAR_SNAP = 0.005; // in any panel, it goes to the next reading if that is this near
const SWIPE = 10; // pixels sideways, after which a finger is pointing and not scrolling
const ARROWS = { ArrowLeft: -0.01, ArrowRight: 0.01, PageDown: -0.1, PageUp: 0.1, Home: -1, End: 1 };

const on = (id, type, action) => element(id).addEventListener(type, action);
const chosen = (id) => element(id).selectedOptions[0].text;
const isFirstClick = (event) => event.detail <= 1;

function listenToButtons(playground) {
    for (const id of ["step", "play"]) on(id, "click", () => (playground.drawing = false));
    on("step", "click", () => {
        playground.pause();
        playground.step();
    });
    on("play", "click", () => (playground.playTimer ? playground.pause() : playground.play()));
    on("undo", "click", () => playground.undo());
    on("reset", "click", () => playground.restart("No readings: all that you see is what the model assumes."));
    on("read", "click", (event) => isFirstClick(event) && playground.readAtPointer());
    on("pen", "click", () => playground.setDrawing(!playground.drawing));
    on("shuffle", "click", () => {
        playground.seed++;
        playground.restart("A new seed: other random numbers, another surprise curve and another resonance.");
    });
}

function listenToSettings(playground) {
    on("curve", "change", () => playground.setDrawing(element("curve").value === "drawn"));
    on("question", "change", () => playground.changeQuestion(`A new question: ${chosen("question").toLowerCase()}`));
    on("reveal", "change", () => {
        playground.draw();
        say(element("reveal").checked ? "You can see the curve, but the library cannot." : "The curve is hidden.");
    });
    on("width", "change", () => playground.point({ x: playground.pointer.x }));

    const describeLength = ({ length }) =>
        length ? `The model now expects features about ${decimal(length)} wide.` : "The length scale is fitted.";
    const adjusts = (id, describe) => on(id, "input", () => playground.adjust(describe));
    on("length", "input", () => (element("fit").checked = false));
    adjusts("length", describeLength);
    adjusts("fit", describeLength);
    adjusts("procedure", () => `The same readings, and the next is chosen by ${chosen("procedure").toLowerCase()}.`);
    adjusts("kernel", () => `The same readings, with another kernel: ${chosen("kernel")}.`);
    adjusts("noise", ({ noise }) => `The same places, read again with a noise of ${decimal(noise)}.`);
    adjusts("level", ({ question, level }) => `The ${question.level.toLowerCase()} is now ${decimal(level, 1)}.`);
}

// Moves the pointer, or the pen, to where an event is in a chart.
function follow(playground, id, event) {
    const { x, y } = playground.charts[id].locate(event);
    if (playground.stroke) return playground.extendStroke({ x, y });
    const { rivals, next } = playground.thought;
    if (next?.width === playground.sensorWidth && Math.abs(next.x - x) < STAR_SNAP) return playground.point(next);
    const near = id === "rivals" ? rivals.filter((rival) => Math.abs(rival.x - x) < SNAP) : [];
    const distance = (rival) => Math.hypot(rival.x - x, (rival.dcor - y) / 10);
    playground.point(near.sort((a, b) => distance(a) - distance(b))[0] ?? { x });
}

// A finger cannot hover, and may only be scrolling. So a tap or a sideways swipe points, and neither takes a reading.
function listenToCharts(playground) {
    let press = null; // the latest pointerdown
    const isSwipe = ({ clientX, clientY }) =>
        press && Math.abs(clientX - press.clientX) > Math.max(SWIPE, Math.abs(clientY - press.clientY));
    for (const id of ["model", "heat", "functions", "cloud", "rivals"]) {
        on(id, "pointerdown", (event) => (press = event));
        on(id, "pointermove", (event) => {
            if (event.pointerType !== "touch" || playground.stroke || isSwipe(event)) follow(playground, id, event);
        });
        on(id, "click", (event) => follow(playground, id, event));
    }
    on("model", "pointerdown", (event) => {
        if (!playground.drawing) return;
        element("model").setPointerCapture(event.pointerId);
        playground.extendStroke(playground.charts.model.locate(event));
    });
    on("model", "lostpointercapture", () => playground.endStroke());
    on("model", "click", (event) => {
        if (!playground.drawing && press?.pointerType !== "touch" && isFirstClick(event)) playground.readAtPointer();
    });
    addEventListener("resize", () => playground.draw());
}

function listenToKeys(playground) {
    on("model", "keydown", (event) => {
        const { key } = event;
        const rise = playground.drawing && { ArrowUp: 0.25, ArrowDown: -0.25 }[key];
        if (event.altKey || event.ctrlKey || event.metaKey) return;
        if (key in ARROWS) playground.point({ x: clamp(playground.pointer.x + ARROWS[key], 0, 1) });
        else if (rise) playground.raiseSketch(rise);
        else if (key !== "Enter" && key !== " ") return;
        else if (playground.drawing) playground.setDrawing(false);
        else playground.readAtPointer();
        event.preventDefault();
    });
}

addEventListener("error", (event) => say(`Something went wrong: ${event.message}`));
const ready = loadLibrary().then((library) => {
    const playground = new Playground(library).open();
    for (const listen of [listenToButtons, listenToSettings, listenToCharts, listenToKeys]) listen(playground);
    return playground;
});
ready.catch((error) => say(`The playground could not start: ${error.message}`));
