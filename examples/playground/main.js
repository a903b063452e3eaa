// The run, and what a student can do to it.
"use strict";

const MOST_READINGS = 40; // under playground.c's CAPACITY
const OPENING_READINGS = 3; // the page opens with a model that has something to show
const PLAY_PAUSE = 900; // milliseconds: time to see a step
const BRUSH = 0.025; // the width of the bump that a key adds to a drawn curve
const FORMULA_NOISE = { least: 0.05, usual: 0.2 }; // three exact readings would fix three unknowns at once
const RUN_CONTROLS = ["curve", "question", "procedure", "level", "noise", "kernel", "length"];

const say = (sentence) => (element("story").textContent = sentence);
const numberIn = (id) => Number(element(id).value);

class Playground {
    constructor(library) {
        this.library = library;
        this.seed = 1;
        this.places = []; // of the readings; their values follow from the settings
        this.earlierRuns = []; // what each fresh start put aside, for Undo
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
        const question = QUESTIONS[element("question").value];
        if (question.hasFormula) element("noise").value = Math.max(numberIn("noise"), FORMULA_NOISE.least);
        this.settings = {
            curve,
            heat: heatOf(curve, grid),
            resonance: name === "resonance" ? hiddenResonance(this.seed) : null,
            question,
            followsPaper: element("procedure").value === "paper" && isInPaper(question),
            level: numberIn("level"),
            noise: numberIn("noise"),
            kernel: numberIn("kernel"),
            length: element("fit").checked ? 0 : 10 ** numberIn("length"),
            seed: this.seed,
        };
        this.setup = {
            controls: RUN_CONTROLS.map((id) => [id, element(id).value]),
            fit: element("fit").checked,
            sketch: [...this.sketch],
            seed: this.seed,
        };
        this.race = new Race(this.library, this.settings);
        this.errors = [...this.race.libraryErrors];
    }

    // Call after any change to the settings or the places. The pointer goes to the library's next choice.
    update() {
        this.thought = think(this.library, this.settings, this.places);
        this.race.remember(this.places, this.thought.next);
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
            formula: question.hasFormula,
            process: !question.hasFormula,
            paper: isInPaper(question),
            defaults: !isInPaper(question),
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
        if (!question.hasFormula) {
            element("length-value").textContent = decimal(this.thought.length, 3);
            if (length === 0) element("length").value = Math.log10(this.thought.length);
        }
        element("count").textContent = this.places.length;
        // A button that is `disabled` would lose the keyboard's focus.
        for (const id of ["step", "play"]) element(id).setAttribute("aria-disabled", !this.canStep);
        element("undo").setAttribute("aria-disabled", this.places.length + this.earlierRuns.length === 0);
    }

    draw() {
        const { scene } = this;
        showAnswer(scene, !this.canStep);
        this.charts = {
            model: drawModel("model", scene, CURVE),
            functions: drawFunctions(scene),
            rivals: drawRivals(scene),
            ...(this.thought.heat && { heat: drawModel("heat", scene, HEAT) }),
            ...(this.settings.question.hasFormula && { cloud: drawCloud(scene) }),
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

    // Of the student's own readings. The library's choices leave it alone.
    get sensorWidth() {
        return this.settings.question.isWhole ? numberIn("width") : 0;
    }

    point({ x, width = this.sensorWidth }) {
        this.pointer = { x, width };
        element("read").textContent = `Read at x = ${decimal(x)}`;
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
        if (!this.canStep) return this.finish();
        const { x, width } = this.thought.next;
        const reason = reasonForNext(this.scene);
        say(`The library ${this.read({ x, width })}: ${reason}.`);
        if (!this.canStep) this.finish();
    }

    finish() {
        this.pause();
        const { belief, truth } = describeAnswer(this.scene);
        const end = this.thought.next ? `All ${MOST_READINGS} readings are spent` : "Nothing is left to try";
        say(`${end}. ${belief} ${truth}`);
    }

    readAtPointer() {
        this.pause();
        if (this.places.length >= MOST_READINGS) return this.finish();
        const { library, thought } = this;
        const place = { x: this.pointer.x, width: this.sensorWidth };
        const dcorAt = (where) => decimal(dependenceAt(library, thought, where).dcor);
        const theirs = thought.next ? `, against ${dcorAt(thought.next)} at the library’s choice` : "";
        const what = this.read({ ...place, yours: true });
        say(`You ${what}, where the distance correlation was ${dcorAt(place)}${theirs}.`);
        this.point(place);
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
        if (this.places.length === 0) return this.bringBackRun();
        const place = this.places.pop();
        this.update();
        say(`The reading at ${describePlace(place)} is undone.`);
    }

    bringBackRun() {
        if (this.earlierRuns.length === 0) return say("There is nothing to undo.");
        const { controls, fit, sketch, seed, places } = this.earlierRuns.pop();
        for (const [id, value] of controls) element(id).value = value;
        element("fit").checked = fit;
        Object.assign(this, { sketch, seed, places, drawing: false });
        this.adjust(() => "The earlier run is back, with its curve, its settings and its readings.");
    }

    restart(sentence) {
        this.pause();
        if (this.places.length > 0) this.earlierRuns.push({ ...this.setup, places: this.places });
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

    // The formula begins with a curve that it can fit.
    changeQuestion(sentence) {
        if (QUESTIONS[element("question").value].hasFormula) {
            element("curve").value = "resonance";
            element("noise").value = numberIn("noise") || FORMULA_NOISE.usual;
            this.drawing = false;
        }
        this.restart(sentence);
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

    open() {
        for (const width of this.library.widths) element("width").add(new Option(width));
        this.restart("");
        while (this.places.length < OPENING_READINGS) this.step();
        const { next } = this.thought;
        say(`After ${OPENING_READINGS} readings, the library wants ★, ${describePlace(next)}, because what it reads
            there should tell it most about the answer. The panels show why. Press Step.`);
        return this;
    }
}
