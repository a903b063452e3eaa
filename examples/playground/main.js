// The controls, and the run that they change.
"use strict";

const MOST_READINGS = 40; // under playground.c's CAPACITY
const OPENING_READINGS = 3; // the page opens with a model that has something to show
const PLAY_PAUSE = 900; // milliseconds: time to see a step
const SNAP = 0.02; // in the rivals' panel, the pointer goes to a rival this near
const BRUSH = 0.025; // the width of the bump that a key adds to a drawn curve
const ARROWS = { ArrowLeft: -0.01, ArrowRight: 0.01, PageDown: -0.1, PageUp: 0.1, Home: -1, End: 1 };

const say = (sentence) => (element("story").textContent = sentence);
const numberIn = (id) => Number(element(id).value);

class Playground {
    constructor(library) {
        this.library = library;
        this.seed = 1;
        this.places = []; // of the readings; their values follow from the settings
        this.pointer = { x: 0.5, width: 0 };
        this.sketch = library.grid.map(CURVES.hills());
        this.drawing = false;
        this.stroke = null; // the last point of the stroke being drawn
        this.playTimer = 0;
        this.raceTimer = 0;
    }

    // ---- From the controls to the panels ----

    readSettings() {
        const { grid } = this.library;
        const name = element("curve").value;
        const curve = name === "drawn" ? this.sketch : grid.map(CURVES[name](this.seed));
        this.settings = {
            curve,
            heat: heatOf(curve, grid),
            question: QUESTIONS[element("question").value],
            level: numberIn("level"),
            noise: numberIn("noise"),
            kernel: numberIn("kernel"),
            length: element("fit").checked ? 0 : 10 ** numberIn("length"),
            seed: this.seed,
        };
        this.race = new Race(this.library, this.settings);
        this.errors = [...this.race.libraryErrors];
    }

    // Call after any change to the settings or the places. The pointer goes to the library's next choice.
    update() {
        this.thought = think(this.library, this.settings, this.places);
        this.errors.length = Math.min(this.errors.length, this.places.length + 1);
        const { x, width } = this.thought.next ?? this.pointer;
        this.pointer = { x, width };
        this.showControls();
        this.draw();
        this.catchUp();
    }

    get scene() {
        const { library, settings, thought } = this;
        return { library, settings, thought, revealed: this.drawing || element("reveal").checked };
    }

    get canStep() {
        return this.places.length < MOST_READINGS && this.thought.next !== null;
    }

    showControls() {
        const { question, level, noise, length } = this.settings;
        const shown = {
            level: Boolean(question.level),
            heat: question.hasHeat,
            whole: question.isWhole,
            number: !question.isWhole,
            drawn: element("curve").value === "drawn",
            drawing: this.drawing,
            reading: !this.drawing,
        };
        for (const part of document.querySelectorAll("[data-when]")) part.hidden = !shown[part.dataset.when];
        for (const name of document.querySelectorAll(".level-name")) name.textContent = question.level ?? "";
        document.body.classList.toggle("drawing", this.drawing);
        element("pen").textContent = this.drawing ? "Done drawing" : "Redraw";
        element("level-value").textContent = decimal(level, 1);
        element("noise-value").textContent = decimal(noise);
        element("length-value").textContent = decimal(this.thought.length, 3);
        if (length === 0) element("length").value = Math.log10(this.thought.length);
        element("count").textContent = this.places.length;
        // A button that is `disabled` would lose the keyboard's focus.
        for (const id of ["step", "play"]) element(id).setAttribute("aria-disabled", !this.canStep);
        element("undo").setAttribute("aria-disabled", this.places.length === 0);
    }

    draw() {
        const { scene } = this;
        this.charts = {
            model: drawModel("model", scene, CURVE),
            functions: drawFunctions(scene),
            rivals: drawRivals(scene),
            ...(this.thought.heat && { heat: drawModel("heat", scene, HEAT) }),
        };
        this.point(this.pointer);
        this.drawRace();
    }

    drawRace() {
        const runs = { you: this.errors, alone: this.race.libraryErrors, random: this.race.randomErrors };
        drawRace(runs, this.places.length, this.settings.question.floor);
    }

    // The comparison replays whole runs, so it goes a reading at a time, between the browser's other work.
    catchUp() {
        const count = this.places.length;
        const behind = this.errors.length <= count || this.race.count < count;
        element("race").setAttribute("aria-busy", behind);
        clearTimeout(this.raceTimer);
        if (!behind) return;
        this.raceTimer = setTimeout(() => {
            if (this.errors.length <= count)
                this.errors.push(errorAfter(this.library, this.settings, this.places.slice(0, this.errors.length)));
            if (this.race.count < count) this.race.advance();
            this.drawRace();
            this.catchUp();
        });
    }

    point({ x, width = this.pointer.width }) {
        this.pointer = { x, width };
        if (width > 0) element("width").value = width;
        element("model").setAttribute("aria-valuenow", x.toFixed(2));
        drawPointer(this.charts, this.scene, this.pointer);
        drawScatter(this.scene, this.pointer);
    }

    // ---- What a student can do ----

    // Returns the start of a sentence about the reading.
    read(place) {
        this.places.push(place);
        this.update();
        return `read ${decimal(this.thought.readings.at(-1).y)} at ${describePlace(place)}`;
    }

    step() {
        if (!this.canStep) {
            this.pause();
            return say(this.thought.next ? this.spent() : "The library finds no allowed point left to try.");
        }
        const { x, width, rivals } = this.thought.next;
        const dcor = decimal(rivals[0]?.dcor ?? 0);
        let reason = `the best of ${rivals.length} rivals, with a distance correlation of ${dcor}`;
        if (rivals.length === 1) reason = "the only rival on its shortlist";
        if (rivals.length === 0) reason = "to spread its readings out before it trusts a model";
        say(`The library ${this.read({ x, width })}, ${reason}.`);
    }

    spent() {
        return `All ${MOST_READINGS} readings are spent: undo one, or reset.`;
    }

    readAtPointer() {
        this.pause();
        if (this.places.length >= MOST_READINGS) return say(this.spent());
        const { library, thought, pointer } = this;
        const dcorAt = (place) => decimal(dependenceAt(library, thought, place).dcor);
        const theirs = thought.next ? `, against ${dcorAt(thought.next)} at the library’s choice` : "";
        const what = this.read({ ...pointer, yours: true });
        say(`You ${what}, where the distance correlation was ${dcorAt(pointer)}${theirs}.`);
        this.point(pointer);
    }

    play() {
        element("play").textContent = "Pause";
        this.playTimer = setTimeout(() => this.play(), PLAY_PAUSE);
        this.step();
    }

    pause() {
        clearTimeout(this.playTimer);
        this.playTimer = 0;
        element("play").textContent = "Play";
    }

    undo() {
        this.pause();
        const place = this.places.pop();
        this.update();
        say(place ? `The reading at ${describePlace(place)} is undone.` : "There is no reading to undo.");
    }

    restart(sentence) {
        this.pause();
        this.places = [];
        this.readSettings();
        this.update();
        say(sentence);
    }

    // The readings stay where they are.
    adjust(describe) {
        this.readSettings();
        this.update();
        say(describe(this.settings));
    }

    setDrawing(drawing) {
        this.drawing = drawing;
        this.restart(drawing ? "Drag across panel 1 to draw a curve." : "The library knows nothing of this curve yet.");
    }

    extendStroke(to) {
        const last = this.sketch.length - 1;
        const from = this.stroke ?? to;
        const [start, end] = [Math.round(from.x * last), Math.round(to.x * last)];
        for (let i = Math.min(start, end); i <= Math.max(start, end); i++)
            this.sketch[i] = start === end ? to.y : from.y + ((to.y - from.y) * (i - start)) / (end - start);
        this.stroke = to;
        this.charts.model = drawModel("model", this.scene, CURVE);
    }

    // A hand's jitter would be detail that no reading could find, so a stroke is smoothed a little.
    endStroke() {
        if (!this.stroke) return;
        this.stroke = null;
        this.sketch = this.library.grid.map((x) => sense(this.sketch, { x, width: BRUSH }));
        this.restart("Draw some more, or press Step to let the library explore your curve.");
    }

    raiseSketch(rise) {
        const { pointer, library } = this;
        const raised = (y, i) => clamp(y + rise * bump(library.grid[i], pointer.x, 2 * BRUSH), ...Y_RANGE);
        this.sketch = this.sketch.map(raised);
        this.restart(`The curve is now ${decimal(valueAt(this.sketch, pointer.x))} at x = ${decimal(pointer.x)}.`);
        this.point(pointer);
    }

    // ---- Events ----

    listenToControls() {
        const on = (id, type, action) => element(id).addEventListener(type, action);
        const chosen = (id) => element(id).selectedOptions[0].text;
        const stopDrawing = () => (this.drawing = false);
        for (const id of ["step", "play"]) on(id, "click", stopDrawing);
        on("step", "click", () => {
            this.pause();
            this.step();
        });
        on("play", "click", () => (this.playTimer ? this.pause() : this.play()));
        on("undo", "click", () => this.undo());
        on("reset", "click", () => this.restart("No readings: all that you see is the prior."));
        on("shuffle", "click", () => {
            this.seed++;
            this.restart("A new seed: other random numbers, and another surprise curve.");
        });
        on("curve", "change", () => this.setDrawing(element("curve").value === "drawn"));
        on("pen", "click", () => this.setDrawing(!this.drawing));
        on("question", "change", () => this.restart(`A new question: ${chosen("question").toLowerCase()}`));
        on("reveal", "change", () => {
            this.draw();
            say(element("reveal").checked ? "You can see the curve, but the library cannot." : "The curve is hidden.");
        });
        on("width", "change", () => this.point({ x: this.pointer.x, width: numberIn("width") }));

        const describeLength = ({ length }) =>
            length ? `The model now expects features about ${decimal(length)} wide.` : "The length scale is fitted.";
        const adjusts = (id, describe) => on(id, "input", () => this.adjust(describe));
        on("length", "input", () => (element("fit").checked = false));
        adjusts("length", describeLength);
        adjusts("fit", describeLength);
        adjusts("kernel", () => `The same readings, with another kernel: ${chosen("kernel")}.`);
        adjusts("noise", ({ noise }) => `The same places, read again with a noise of ${decimal(noise)}.`);
        adjusts("level", ({ question, level }) => `The ${question.level.toLowerCase()} is now ${decimal(level, 1)}.`);
    }

    listenToCharts() {
        for (const id of ["model", "heat", "functions", "rivals"]) {
            const follow = (event) => {
                const { x, y } = this.charts[id].locate(event);
                if (this.stroke) return this.extendStroke({ x, y });
                const rivals = id === "rivals" ? (this.thought.next?.rivals ?? []) : [];
                const near = rivals.filter((rival) => Math.abs(rival.x - x) < SNAP);
                const distance = (rival) => Math.hypot(rival.x - x, (rival.dcor - y) / 10);
                this.point(near.sort((a, b) => distance(a) - distance(b))[0] ?? { x });
            };
            element(id).addEventListener("pointermove", follow);
            element(id).addEventListener("pointerdown", follow);
        }
        const model = element("model");
        model.addEventListener("pointerdown", (event) => {
            if (!this.drawing) return;
            model.setPointerCapture(event.pointerId);
            this.extendStroke(this.charts.model.locate(event));
        });
        model.addEventListener("lostpointercapture", () => this.endStroke());
        model.addEventListener("click", () => this.drawing || this.readAtPointer());
        model.addEventListener("keydown", (event) => this.press(event));
        addEventListener("resize", () => this.draw());
    }

    press(event) {
        const { key } = event;
        const rise = this.drawing && { ArrowUp: 0.25, ArrowDown: -0.25 }[key];
        if (event.altKey || event.ctrlKey || event.metaKey) return;
        if (key in ARROWS) this.point({ x: clamp(this.pointer.x + ARROWS[key], 0, 1) });
        else if (rise) this.raiseSketch(rise);
        else if (key !== "Enter" && key !== " ") return;
        else if (this.drawing) this.setDrawing(false);
        else this.readAtPointer();
        event.preventDefault();
    }

    open() {
        for (const width of this.library.widths) element("width").add(new Option(width));
        this.listenToControls();
        this.listenToCharts();
        this.restart("");
        while (this.places.length < OPENING_READINGS) this.step();
        say(`After ${OPENING_READINGS} readings, the library wants the next at ★: press Step, or click your own.`);
        return this;
    }
}

addEventListener("error", (event) => say(`Something went wrong: ${event.message}`));
const ready = loadLibrary().then((library) => new Playground(library).open());
ready.catch((error) => say(`The playground could not start: ${error.message}`));
